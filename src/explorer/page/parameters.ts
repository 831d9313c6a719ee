// A slider and a number for each parameter.
import type { Outline, ParameterOutline } from "../protocol.js";
import { stretchedTo } from "../range.js";
import { filterValues, ownValue } from "../state.js";
import { byId, element } from "./dom.js";
import { type Field, numberField, numberText } from "./fields.js";
import type { Workspace } from "./workspace.js";

const SLIDER_STEPS = 200;

function parameterRow(workspace: Workspace, { range, written }: ParameterOutline): Field<number> {
  const { name } = range;
  const set = (value: number): void => workspace.setParameters({ [name]: value });
  const slider = element("input", { type: "range", "aria-label": name });
  const number = numberField({ name: `value of ${name}` }, set);
  const root = element("div", { class: "parameter" }, element("span", { title: name }, name), slider, number.root);
  slider.addEventListener("input", () => set(Number(slider.valueAsNumber.toPrecision(12))));
  let shown: number | undefined;
  let reach = range;
  return {
    root,
    show(value): void {
      if (value === shown) return;
      shown = value;
      reach = stretchedTo(reach, value);
      const { from, to } = reach;
      const step = ((to - from) / SLIDER_STEPS).toPrecision(12);
      Object.assign(slider, { min: from, max: to, step, value, title: `${numberText(from)} to ${numberText(to)}` });
      slider.setAttribute("aria-valuetext", numberText(value));
      number.show(value);
      root.classList.toggle("changed", value !== written);
    },
  };
}

export function mountParameters(workspace: Workspace): void {
  const [list, startValues] = [byId<HTMLFieldSetElement>("parameters"), byId("start-values")];
  const reset = byId<HTMLButtonElement>("reset-parameters");
  let outline: Outline | undefined;
  let rows: Field<number>[] = [];

  reset.addEventListener("click", () => {
    const { model } = workspace.state;
    // A parameter that the text computes exists only while it is set.
    const set = filterValues(model.set, (name) => workspace.parameter(name)?.written === null);
    workspace.change({ model: { ...model, set, init: {} } });
  });

  workspace.watch(() => {
    if (workspace.outline !== outline) {
      outline = workspace.outline;
      rows = outline?.parameters.map((parameter) => parameterRow(workspace, parameter)) ?? [];
      const hint = element("p", { class: "hint" }, "None yet. A line such as param tau = 2 adds one.");
      list.replaceChildren(...(outline && rows.length === 0 ? [hint] : rows.map(({ root }) => root)));
    }
    const { set, init } = workspace.state.model;
    for (const [i, { range, written }] of outline?.parameters.entries() ?? [])
      rows[i].show(ownValue(set, range.name) ?? written ?? Number.NaN);
    const changed = Object.entries(init).map(([name, value]) => `${name} = ${numberText(value)}`);
    startValues.textContent = changed.length > 0 ? `Start values in place of the text's: ${changed.join(", ")}` : "";
    list.disabled = reset.disabled = workspace.fault !== null;
  });
}
