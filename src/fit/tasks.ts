// A search does not run the model itself: it yields the points that it wants and is handed their predictions.
// So the runs of one Jacobian, and of several searches, can share the SIMD lanes.

/** The model's weighted value for each observation, or undefined where the run failed. */
export type Prediction = Float64Array | undefined;

export type Task<Result> = Generator<readonly Float64Array[], Result, readonly Prediction[]>;

export type Predict = (points: readonly Float64Array[]) => Prediction[];

/** One task that advances all the given ones in step. */
export function* sideBySide<Result>(tasks: readonly Task<Result>[]): Task<Result[]> {
  let steps = tasks.map((task) => task.next());
  while (steps.some(({ done }) => !done)) {
    const predictions = yield steps.flatMap((step) => (step.done ? [] : step.value));
    let taken = 0;
    steps = steps.map((step, i) => {
      if (step.done) return step;
      taken += step.value.length;
      return tasks[i].next(predictions.slice(taken - step.value.length, taken));
    });
  }
  return steps.map(({ value }) => value as Result);
}

/** A task that sees every prediction through a filter. */
export function* through<Result>(filter: (values: Float64Array) => Float64Array, task: Task<Result>): Task<Result> {
  let step = task.next();
  while (!step.done) step = task.next((yield step.value).map((prediction) => prediction && filter(prediction)));
  return step.value;
}

export function complete<Result>(task: Task<Result>, predict: Predict): Result {
  let step = task.next();
  while (!step.done) step = task.next(predict(step.value));
  return step.value;
}

const MILLISECONDS_BETWEEN_PAUSES = 50;

/** For the calling thread, which hears timers and Ctrl-C only while its event loop turns. */
export async function completeWithPauses<Result>(
  task: Task<Result>,
  predict: Predict,
  signal: AbortSignal | undefined,
): Promise<Result> {
  let [step, lastPause] = [task.next(), performance.now()];
  while (!step.done) {
    if (performance.now() - lastPause > MILLISECONDS_BETWEEN_PAUSES) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
    step = task.next(predict(step.value));
  }
  return step.value;
}
