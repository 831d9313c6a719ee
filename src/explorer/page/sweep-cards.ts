// The stability map and the orbit diagram. Only the one whose tab is open computes.
import { checkNumber } from "../../model/options.js";
import type { Range } from "../range.js";
import { type DiagramView, filterValues, type MapView, type ModelInput } from "../state.js";
import { axisField } from "./axis-field.js";
import { Card } from "./card.js";
import { element } from "./dom.js";
import { numberField, textField } from "./fields.js";
import { follow } from "./follow.js";
import { Picker } from "./picker.js";
import type { Workspace } from "./workspace.js";

/** While a slider moves, the cores are left to the time course and the roots. */
const PAUSE_MILLISECONDS = 200;

/** Without the values that the axes replace, so that moving the point does not start the sweep again. */
function offAxes(workspace: Workspace, ...axes: readonly (Range | null)[]): ModelInput {
  const { model } = workspace.state;
  const isReplaced = (name: string): boolean =>
    axes.some((axis) => axis?.name === name) && workspace.parameter(name)?.written !== null;
  return { ...model, set: filterValues(model.set, (name) => !isReplaced(name)) };
}

export function mountMap(workspace: Workspace): void {
  const card = new Card("map", "stability map", PAUSE_MILLISECONDS);
  const change = (axis: keyof MapView, range: Range | null): void => {
    const { map } = workspace.state;
    if (!map) return;
    const changed = { ...map, [axis]: range };
    // Choosing the other axis's parameter swaps the two.
    const swapped = map.y ? { x: map.y, y: map.x } : map;
    workspace.change({ map: changed.x.name === changed.y?.name ? swapped : changed });
  };
  const x = axisField(workspace, "x", (range) => change("x", range));
  const y = axisField(workspace, "y", (range) => change("y", range), "none");
  card.controls.append(x.root, y.root);
  new Picker(
    workspace,
    card,
    { get: () => workspace.state.map, set: (map) => workspace.change({ map }) },
    "Point of the map",
  );

  follow(workspace, card, ({ map: view }) => {
    if (!view) return undefined;
    x.show(view.x);
    y.show(view.y);
    return { kind: "map", model: offAxes(workspace, view.x, view.y), view };
  });
}

export function mountDiagram(workspace: Workspace): void {
  const card = new Card("diagram", "orbit diagram", PAUSE_MILLISECONDS);
  const change = (part: Partial<DiagramView>): void => {
    const { diagram } = workspace.state;
    if (diagram) workspace.change({ diagram: { ...diagram, ...part } });
  };
  const x = axisField(workspace, "x", (range) => range && change({ x: range }));
  const observe = textField({ name: "observe", caption: "observe" }, (text) => change({ observe: text }));
  const transient = numberField({ name: "transient", caption: "transient" }, (value) =>
    change({ transient: checkNumber("transient", value, { min: 0 }) }),
  );
  const until = numberField({ name: "each run until", caption: "until" }, (value) =>
    change({ until: checkNumber("until", value, { above: 0 }) }),
  );
  card.controls.append(x.root, element("div", { class: "row" }, observe.root, transient.root, until.root));
  const axes = (): MapView | null => workspace.state.diagram && { x: workspace.state.diagram.x, y: null };
  new Picker(workspace, card, { get: axes, set: (zoomed) => change({ x: zoomed.x }) }, "Point of the diagram");

  follow(workspace, card, ({ diagram: view }) => {
    if (!view) return undefined;
    x.show(view.x);
    observe.show(view.observe);
    transient.show(view.transient);
    until.show(view.until);
    return { kind: "diagram", model: offAxes(workspace, view.x), view };
  });
}
