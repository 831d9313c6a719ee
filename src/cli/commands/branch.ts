import { branch } from "../../continuation/branch.js";
import { shownStates } from "../../plot/shown-states.js";
import { branchTable, NEAR_FLAG, relativeTolerance, SHOW_FLAGS, summaryOf } from "../continuation.js";
import { flag } from "../flags.js";
import { modelCommand } from "../model-command.js";

export default modelCommand({
  description: "follow equilibria and periodic orbits in one parameter, and find their bifurcations",
  examples: ["branch seiqrv --x tau=0:40", "branch mackey-glass --x tau=0.1:1.4 --orbits -o branch.png"],
  flags: {
    x: flag.required(flag.range("the parameter to vary")),
    orbits: flag.switch("follow the periodic orbits of the Hopf points too"),
    near: NEAR_FLAG,
  },
  figureFlags: SHOW_FLAGS,
  uses: ["tolerances"],
  run: ({ model, flags, tolerances }) => branch(model, { ...flags, ...relativeTolerance(tolerances) }),
  summary(result) {
    const { name, from, to } = result.settings.x;
    return summaryOf(`${result.model.name}, ${name} from ${from} to ${to}`, result, [name]);
  },
  table: (result) => branchTable(result, [result.settings.x.name]),
  figure: async (result, { show }) =>
    (await import("../../plot/continuation.js")).branchFigure(result, shownStates(result.model, show)),
  warnings: ({ warnings }) => warnings.map(({ message }) => message),
  failure: ({ message }) => message,
});
