import { curves } from "../../continuation/curves.js";
import { branchTable, NEAR_FLAG, summaryOf } from "../continuation.js";
import { flag } from "../flags.js";
import { modelCommand } from "../model-command.js";

export default modelCommand({
  description: "follow Hopf, fold and threshold points in two parameters",
  examples: ["curves seiqrv --x tau=0:40 --y z2=0.03:0.4 -o curves.png"],
  flags: {
    x: flag.required(flag.range("the first parameter")),
    y: flag.required(flag.range("the second parameter")),
    near: NEAR_FLAG,
    lines: flag.number("N", "search this many lines across the box in each direction, beside its edges (default: 7)"),
  },
  run: ({ model, flags }) => curves(model, flags),
  summary(result) {
    const ranges = [result.settings.x, result.settings.y];
    const box = ranges.map(({ name, from, to }) => `${name} from ${from} to ${to}`).join(", ");
    return summaryOf(
      `${result.model.name}, ${box}`,
      result,
      ranges.map(({ name }) => name),
    );
  },
  table: (result) => branchTable(result, [result.settings.x.name, result.settings.y.name]),
  figure: async (result) => (await import("../../plot/continuation.js")).curvesFigure(result),
  warnings: ({ warnings }) => warnings.map(({ message }) => message),
  failure: ({ message }) => message,
});
