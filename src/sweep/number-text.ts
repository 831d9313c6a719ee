import { InputError } from "../model/errors.js";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const QUOTED_CHARACTERS = 60;

export function quoted(text: string): string {
  return JSON.stringify(text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text);
}

/** Stricter than `Number`, which reads an empty text as 0. `place` starts the message. */
export function parseNumber(text: string, place: string): number {
  const plain = text.trim().replaceAll("−", "-");
  if (!DECIMAL.test(plain)) throw new InputError(`${place}: ${quoted(text)} is not a number`);
  const value = Number(plain);
  if (!Number.isFinite(value)) throw new InputError(`${place}: ${quoted(text)} is too large`);
  return value;
}

/** Splits `name=value` at the first `=`. `form` shows the user what was expected. */
export function splitAssignment(text: string, place: string, form: string): [name: string, value: string] {
  const at = text.indexOf("=");
  const [name, value] = [text.slice(0, at).trim(), text.slice(at + 1).trim()];
  if (at < 0 || name === "" || value === "") throw new InputError(`${place}: expected ${form}, not ${quoted(text)}`);
  return [name, value];
}
