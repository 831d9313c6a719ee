import { EquilibriumFinder } from "../../analysis/equilibria.js";
import { jsonPieces } from "../../io/json.js";
import { InputError } from "../../model/errors.js";
import type { Model } from "../../model/model.js";
import { withValues } from "../../model/parse.js";
import { extent } from "../../plot/draw/scale.js";
import type { Axis, Line } from "../../plot/figure.js";
import { SERIES_COLORS } from "../../plot/palette.js";
import { seriesStroke } from "../../plot/trajectories.js";
import { firstAtOrAfter, type SimulationResult, simulate } from "../../simulation/simulate.js";
import type { Note } from "../protocol.js";
import type { CourseView } from "../state.js";
import { changedValues, type Product } from "./product.js";
import { courseLength } from "./suggest.js";

type Series = readonly [name: string, values: Float64Array];

const MOST_LINES = 2 * SERIES_COLORS;
/** How far from the equilibrium a run starts, as a share of each state. */
const DISPLACEMENT = 0.02;

export function courseProduct(given: Model, view: CourseView, shortestCourse: number): Product {
  const { series, log, nearEquilibrium } = view;
  const model = nearEquilibrium ? besideEquilibrium(given) : given;
  const until = view.until ?? courseLength(model, shortestCourse);
  const isLet = series !== null && !model.states.some(({ name }) => name === series);
  const result = simulate(model, { until, observe: isLet ? [series] : [] });
  const all: Series[] = [...Object.entries(result.states), ...Object.entries(result.observed)];
  const drawn = series === null ? all.slice(0, MOST_LINES) : all.filter(([name]) => name === series);
  const marks = drawn.map(([name, y], i): Line => {
    return { type: "line", x: result.t, y, width: 1.3, ...seriesStroke(name, i, drawn.length) };
  });
  const y: Axis = {
    label: drawn.length === 1 ? drawn[0][0] : "",
    scale: log ? "log" : "linear",
    domain: result.status === "diverged" && !log ? beforeDivergence(result, drawn) : undefined,
  };
  const remarks = [
    nearEquilibrium && model.states.some(({ history }) => history) && "The history is still the one in the text.",
    series === null && all.length > MOST_LINES && `The first ${MOST_LINES} of ${all.length} states are drawn.`,
    log && drawn.some(([, values]) => values.some((value) => value <= 0)) && "A log axis leaves out 0 and below.",
  ];
  const warnings = [
    result.message && `The run stopped: ${result.message}`,
    ...result.warnings.map(({ message }) => message),
  ];
  return {
    figure: {
      title: `Time course of ${model.name}`,
      subtitle: [nearEquilibrium && "from near equilibrium", changedValues(result.model)].filter(Boolean).join("; "),
      panels: [{ x: { label: "t", domain: [0, until] }, y, marks }],
    },
    axes: null,
    notes: [
      ...warnings.flatMap((text): Note[] => (text ? [{ text, tone: "warning" }] : [])),
      ...remarks.flatMap((text): Note[] => (text ? [{ text }] : [])),
    ],
    json: () => jsonPieces(result),
    tables: () => [[{ name: "t", values: result.t }, ...all.map(([name, values]) => ({ name, values }))]],
  };
}

function besideEquilibrium(model: Model): Model {
  const state = new EquilibriumFinder(model).followed()?.state;
  if (!state) throw new InputError("no equilibrium was found to start near");
  const largest = Math.max(...state.map(Math.abs)) || 1;
  // A state at 0 must move too, or an outbreak could never start.
  const displaced = (value: number): number =>
    Math.abs(value) > 1e-12 * largest ? value * (1 + DISPLACEMENT) : DISPLACEMENT ** 2 * largest;
  const init = Object.fromEntries(model.states.map(({ name }, i) => [name, displaced(state[i])]));
  return withValues(model, { init });
}

/** The last values of a run that diverges would flatten all the others, so it is left to run out of the frame. */
function beforeDivergence({ t, endTime }: SimulationResult, drawn: readonly Series[]): Axis["domain"] {
  const half = firstAtOrAfter(t, endTime / 2) + 1;
  const [low, high] = extent(drawn.map(([, values]) => values.subarray(0, half)));
  return low < high ? [low - (high - low), high + (high - low)] : undefined;
}
