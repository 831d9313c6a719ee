// The time course and the roots, at the present values of the parameters.
import { checkNumber } from "../../model/options.js";
import { parseNumber } from "../../sweep/number-text.js";
import type { CourseView } from "../state.js";
import { Card } from "./card.js";
import { element } from "./dom.js";
import { checkField, choiceField, numberField, numberText, textField } from "./fields.js";
import { follow } from "./follow.js";
import type { Workspace } from "./workspace.js";

export function mountCourse(workspace: Workspace): void {
  const card = new Card("course", "time course");
  const change = (part: Partial<CourseView>): void =>
    workspace.change({ course: { ...workspace.state.course, ...part } });
  const series = choiceField({ name: "series" }, (name) => change({ series: name }), "all states");
  const until = textField({ name: "until", caption: "until", placeholder: "auto" }, (text) =>
    change({ until: text.trim() ? checkNumber("until", parseNumber(text, "until"), { above: 0 }) : null }),
  );
  const log = checkField({ name: "log" }, (checked) => change({ log: checked }));
  const near = checkField({ name: "start near equilibrium" }, (checked) => change({ nearEquilibrium: checked }));
  card.controls.append(element("div", { class: "row" }, series.root, until.root, log.root, near.root));

  follow(workspace, card, ({ model, course: view }, outline) => {
    series.show({ names: outline.series, chosen: view.series });
    until.show(view.until === null ? "" : numberText(view.until));
    log.show(view.log);
    near.show(view.nearEquilibrium);
    return { kind: "course", model, view, shortestCourse: outline.shortestCourse };
  });
}

export function mountRoots(workspace: Workspace): void {
  const card = new Card("roots", "roots");
  const count = numberField({ name: "count of roots", caption: "count" }, (value) =>
    workspace.change({ roots: checkNumber("the count", value, { integer: true, min: 1 }) }),
  );
  card.controls.append(count.root);

  follow(workspace, card, ({ model, roots }) => {
    count.show(roots);
    return { kind: "roots", model, count: roots };
  });
}
