// A fair general solver in plain JavaScript: the same Dormand–Prince pair, step control and dense output as taumap,
// on typed arrays, with a ring of the delayed states only, a cursor for each delay, and no allocation in the loop.
// It steps onto the start's discontinuity as it comes through each delay, and keeps steps within the shortest delay.

const C = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
// biome-ignore format: one line for each row of the tableau
const A = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
].map((row) => Float64Array.from(row));
const E = Float64Array.of(71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40);
// biome-ignore format: one row
const D = Float64Array.of(
  -12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072,
  701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423,
);
const RING = 4096;
const MOST_TRIALS = 1e7;

/**
 * `rates(y, past, out)` finds state `delayedStates[j]` at delay k in `past[k * delayedStates.length + j]`.
 * `onStep(t, h, ring, at)` may read the quartic of each delayed state from `ring[at]` on.
 */
export function genericSolver({ size, delayedStates, delayCount = 1, rtol, atol }) {
  const columns = delayedStates.length;
  const stride = 3 + 5 * columns;
  const ring = new Float64Array(RING * stride);
  const k = new Float64Array(7 * size);
  const [y, stage, slope] = [0, 1, 2].map(() => new Float64Array(size));
  const past = new Float64Array(delayCount * columns);
  const [cursors, trialCursors] = [0, 1].map(() => new Int32Array(delayCount));

  function readPast(time, delays) {
    for (let d = 0; d < delayCount; d++) {
      const s = time - delays[d];
      let at = (trialCursors[d] & (RING - 1)) * stride;
      while (s - 1e-12 > ring[at + 1]) at = (++trialCursors[d] & (RING - 1)) * stride;
      const theta = (s - ring[at]) * ring[at + 2];
      for (let j = 0, a = at + 3; j < columns; j++, a += 5) {
        past[d * columns + j] =
          ring[a] + theta * (ring[a + 1] + theta * (ring[a + 2] + theta * (ring[a + 3] + theta * ring[a + 4])));
      }
    }
  }

  function record(at, t, h) {
    ring[at] = t;
    ring[at + 1] = t + h;
    ring[at + 2] = 1 / h;
    for (let j = 0, a = at + 3; j < columns; j++, a += 5) {
      const i = delayedStates[j];
      let bump = 0;
      for (let s = 0; s < 7; s++) bump += D[s] * k[s * size + i];
      const change = stage[i] - y[i];
      const twist = 2 * change - h * (k[i] + k[6 * size + i]);
      ring[a] = y[i];
      ring[a + 1] = h * k[i];
      ring[a + 2] = change - h * k[i] + twist + h * bump;
      ring[a + 3] = -twist - 2 * h * bump;
      ring[a + 4] = h * bump;
    }
  }

  function tryStep(rates, delays, t, h) {
    for (let d = 0; d < delayCount; d++) trialCursors[d] = cursors[d];
    for (let s = 1; s < 7; s++) {
      const row = A[s];
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let j = 0; j < s; j++) sum += row[j] * k[j * size + i];
        stage[i] = y[i] + h * sum;
      }
      if (s < 6) readPast(t + C[s] * h, delays);
      rates(stage, past, slope);
      for (let i = 0; i < size; i++) k[s * size + i] = slope[i];
    }
    let error = 0;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let s = 0; s < 7; s++) sum += E[s] * k[s * size + i];
      const scaled = (h * sum) / (atol + rtol * Math.max(Math.abs(y[i]), Math.abs(stage[i])));
      error += scaled * scaled;
    }
    return error / size;
  }

  return function solve(rates, init, delays, until, onStep) {
    y.set(init);
    ring.fill(0, 0, stride);
    for (let j = 0; j < columns; j++) ring[3 + 5 * j] = y[delayedStates[j]];
    cursors.fill(0);
    trialCursors.fill(0);
    readPast(0, delays);
    rates(y, past, slope);
    k.set(slope);
    const shortest = Math.min(...delays);
    const stops = delays.flatMap((delay) => [delay, 2 * delay, 3 * delay, 4 * delay]).sort((a, b) => a - b);
    let [t, wanted, lastLog, head, nextStop, rejected] = [0, 0.01, -18.4, 1, 0, false];
    for (let trial = 0; t < until; trial++) {
      if (trial > MOST_TRIALS || head - cursors[delayCount - 1] >= RING) throw new Error("the baseline gave up");
      while (nextStop < stops.length && stops[nextStop] <= t + 1e-12) nextStop++;
      const stop = nextStop < stops.length ? Math.min(stops[nextStop], until) : until;
      const h = Math.min(wanted, shortest, stop - t);
      const error = tryStep(rates, delays, t, h);
      const logError = Math.log(error);
      const growth = Math.max(0.2, Math.min(rejected ? 1 : 10, 0.9 * Math.exp(0.02 * lastLog - 0.085 * logError)));
      wanted = h * growth;
      rejected = !(error <= 1);
      if (rejected) continue;
      lastLog = Math.max(logError, -18.4);
      const at = (head++ & (RING - 1)) * stride;
      record(at, t, h);
      onStep?.(t, h, ring, at + 3);
      t = h === stop - t ? stop : t + h;
      for (let d = 0; d < delayCount; d++) cursors[d] = trialCursors[d];
      for (let i = 0; i < size; i++) {
        y[i] = stage[i];
        k[i] = k[6 * size + i];
      }
    }
    return y;
  };
}
