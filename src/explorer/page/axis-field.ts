import { InputError } from "../../model/errors.js";
import { type Range, rangeFault } from "../range.js";
import { element } from "./dom.js";
import { checkField, choiceField, type Field, numberField } from "./fields.js";
import type { Workspace } from "./workspace.js";

/** Where a log axis starts, as a share of its end, if it started at 0. */
const LOG_START = 1e-3;

/** The parameter and the range of an axis. With `none` the axis can be left out. */
export function axisField(
  workspace: Workspace,
  axis: "x" | "y",
  onChange: (range: Range | null) => void,
  none?: string,
): Field<Range | null> {
  let shown: Range | null = null;
  const change = (part: Partial<Range>): void => {
    if (!shown) return;
    const range = { ...shown, ...part };
    const fault = rangeFault(range);
    if (fault) throw new InputError(fault);
    onChange(range);
  };
  const choose = (name: string | null): void => onChange(workspace.parameter(name ?? "")?.range ?? null);
  const parameter = choiceField({ name: `${axis} parameter`, caption: axis }, choose, none);
  const from = numberField({ name: `${axis} from`, caption: "from" }, (value) => change({ from: value }));
  const to = numberField({ name: `${axis} to`, caption: "to" }, (value) => change({ to: value }));
  const log = checkField({ name: `log ${axis}`, caption: "log" }, (checked) =>
    change({ log: checked, ...(shown && checked && shown.from <= 0 && { from: shown.to * LOG_START }) }),
  );
  return {
    root: element("div", { class: "row axis" }, parameter.root, from.root, to.root, log.root),
    show(range): void {
      shown = range;
      const names = workspace.outline?.parameters.map((item) => item.range.name) ?? [];
      parameter.show({ names, chosen: range?.name ?? null });
      from.root.hidden = to.root.hidden = !range;
      log.root.hidden = !range || range.to <= 0;
      if (!range) return;
      from.show(range.from);
      to.show(range.to);
      log.show(range.log);
    },
  };
}
