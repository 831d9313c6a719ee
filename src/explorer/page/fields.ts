// Labelled controls. Each reports what the user enters, and is shown the state's value in return.
import { InputError } from "../../model/errors.js";
import { parseNumber } from "../../sweep/number-text.js";
import { element } from "./dom.js";

export interface Field<Value> {
  readonly root: HTMLElement;
  show(value: Value): void;
}

/** `name` is the full name of the control, and `caption` the words before it. */
export interface Wording {
  readonly name: string;
  readonly caption?: string;
  /** What an empty text field stands for. */
  readonly placeholder?: string;
}

function labelled(control: HTMLElement, { name, caption }: Wording): HTMLElement {
  control.setAttribute("aria-label", name);
  return element("label", { class: "field" }, ...(caption ? [element("span", {}, caption)] : []), control);
}

/** All its digits, with an exponent where zeros would push them out of sight. */
export function numberText(value: number): string {
  const [plain, scientific] = [String(value), value.toExponential().replace("e+", "e")];
  return plain.length > 6 && scientific.length < plain.length ? scientific : plain;
}

/** `onEnter` may refuse the text with an `InputError`, which is then shown at the field. */
export function textField(wording: Wording, onEnter: (text: string) => void): Field<string> {
  const input = element("input", { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: "false" });
  input.placeholder = wording.placeholder ?? "";
  let shown = "";
  const setFault = (message: string): void => {
    input.setCustomValidity(message);
    input.setAttribute("aria-invalid", String(message !== ""));
  };
  const restore = (): void => {
    input.value = shown;
    setFault("");
  };
  input.addEventListener("input", () => setFault(""));
  input.addEventListener("keydown", ({ key }) => key === "Escape" && restore());
  input.addEventListener("change", () => {
    try {
      onEnter(input.value);
      restore();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      setFault(error.message);
      input.reportValidity();
    }
  });
  return {
    root: labelled(input, wording),
    show(text): void {
      if (text === shown) return;
      shown = text;
      restore();
    },
  };
}

export function numberField(wording: Wording, onEnter: (value: number) => void): Field<number> {
  const { root, show } = textField(wording, (text) => onEnter(parseNumber(text, wording.name)));
  return { root, show: (value) => show(numberText(value)) };
}

export interface Choice {
  readonly names: readonly string[];
  readonly chosen: string | null;
}

/** With `none`, the list starts with an entry of that text, which stands for null. */
export function choiceField(wording: Wording, onChoose: (name: string | null) => void, none?: string): Field<Choice> {
  const select = element("select");
  select.addEventListener("change", () => onChoose(select.value || null));
  let listed: string | undefined;
  return {
    root: labelled(select, wording),
    show({ names, chosen }): void {
      if (names.join() !== listed)
        select.replaceChildren(...(none ? [new Option(none, "")] : []), ...names.map((name) => new Option(name, name)));
      listed = names.join();
      select.value = chosen ?? "";
    },
  };
}

export function checkField({ name, caption = name }: Wording, onToggle: (checked: boolean) => void): Field<boolean> {
  const input = element("input", { type: "checkbox", "aria-label": name });
  input.addEventListener("change", () => onToggle(input.checked));
  return {
    root: element("label", { class: "field" }, input, element("span", {}, caption)),
    show(checked): void {
      input.checked = checked;
    },
  };
}
