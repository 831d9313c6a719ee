// A plain text area, with a copy of its text behind it that carries the colours, line numbers and the error's mark.
import type { Place } from "../../model/errors.js";
import type { Fault } from "../protocol.js";
import { button, byId, element } from "./dom.js";
import type { Workspace } from "./workspace.js";

const SYNTAX = /(#.*)|^(\s*(?:param|let|init|history|nonnegative|infected|infection|at|every|when)(?=\s+[^\s=']))/;
/** Past this many characters the text is shown plain, so that typing stays quick. */
const MOST_COLORED = 50_000;

function colored(text: string): (Node | string)[] {
  const match = SYNTAX.exec(text);
  if (!match) return [text];
  const span = element("span", { class: match[1] ? "comment" : "keyword" }, match[0]);
  return [text.slice(0, match.index), span, ...(match[1] ? [] : colored(text.slice(match[0].length)))];
}

function lineElement(text: string, place: Place | undefined): HTMLElement {
  if (!place) return element("div", {}, ...colored(text));
  const end = place.offset + Math.max(1, place.text.length);
  const mark = element("mark", {}, text.slice(place.offset, end) || " ");
  return element("div", { class: "faulty" }, ...colored(text.slice(0, place.offset)), mark, text.slice(end));
}

export function mountEditor(workspace: Workspace): void {
  const [input, backdrop, message] = [byId<HTMLTextAreaElement>("source"), byId("backdrop"), byId("model-fault")];
  let drawn: { source?: string; fault?: Fault | null; checking?: boolean } = {};

  const select = ({ line, offset, text }: Place): void => {
    const start = input.value.split("\n", line - 1).reduce((sum, { length }) => sum + length + 1, offset);
    input.focus();
    input.setSelectionRange(start, start + text.length);
    backdrop.querySelector("mark")?.scrollIntoView({ block: "nearest" });
  };

  const showFault = (fault: Fault | null): void => {
    input.setAttribute("aria-invalid", String(fault !== null));
    const place = fault?.place;
    const jump = place ? [button(`Line ${place.line}, column ${place.column}`, () => select(place)), ": "] : [];
    message.replaceChildren(...(fault ? [...jump, fault.message] : []));
  };

  input.addEventListener("input", () => workspace.edit(input.value));
  workspace.watch(() => {
    const { state, fault, checking } = workspace;
    const { source } = state.model;
    if (source === drawn.source && fault === drawn.fault && checking === drawn.checking) return;
    if (source !== drawn.source && input.value !== source) input.value = source;
    if (fault !== drawn.fault) showFault(fault);
    drawn = { source, fault, checking };
    const isPlain = source.length > MOST_COLORED;
    input.classList.toggle("plain", isPlain);
    // While the text is being changed, the place of the last error may no longer be right.
    const place = (!checking && fault?.place) || undefined;
    const lines = isPlain ? [] : input.value.split("\n");
    backdrop.replaceChildren(...lines.map((text, i) => lineElement(text, place?.line === i + 1 ? place : undefined)));
  });
}
