// Flags are declared as data, so that their values are typed. The key `maxStep` is the flag `--max-step`.
import { type Command, Option } from "commander";
import { InputError } from "../model/errors.js";
import { checkChoice } from "../model/options.js";
import { parseNumber, quoted, splitAssignment } from "../sweep/number-text.js";

export interface Flag<Value = unknown> {
  /** How help shows the value. A switch has none. */
  readonly placeholder?: string;
  readonly help: string;
  readonly short?: string;
  readonly required?: boolean;
  readonly hidden?: boolean;
  /** Gets the text of each use of the flag, and the flag's name for messages. */
  read(texts: readonly string[], name: string): Value;
}

export type Flags = Readonly<Record<string, Flag>>;

/** A flag that was not given has no key, so the values can be spread into a library function's options. */
export type FlagValues<F extends Flags> = { readonly [Key in keyof F]: ReturnType<F[Key]["read"]> };

/** The text of each use of each flag. A switch's text is empty. */
export type FlagTexts = Readonly<Record<string, readonly string[] | undefined>>;

export interface Range {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

type Parse<Value> = (text: string, name: string) => Value;

function single<Value>(placeholder: string, help: string, parse: Parse<Value>): Flag<Value | undefined> {
  const read = (texts: readonly string[], name: string): Value => {
    if (texts.length > 1) throw new InputError(`${name} is given ${texts.length} times; give it once`);
    return parse(texts[0], name);
  };
  return { placeholder, help, read };
}

function repeated<Value>(placeholder: string, help: string, parse: Parse<Value>): Flag<Value[] | undefined> {
  return { placeholder, help, read: (texts, name) => texts.map((text) => parse(text, name)) };
}

function list<Value>(placeholder: string, help: string, parse: Parse<Value>): Flag<Value[] | undefined> {
  return { placeholder, help, read: (texts, name) => texts.flatMap(splitAtCommas).map((text) => parse(text, name)) };
}

function named<Value>(placeholder: string, help: string, parse: Parse<Value>): Flag<Record<string, Value> | undefined> {
  const read = (texts: readonly string[], name: string): Record<string, Value> => {
    const entries = new Map<string, Value>();
    for (const item of texts.flatMap(splitAtCommas)) {
      const previous = [...entries.keys()].at(-1);
      if (previous !== undefined && /^[-\d.]+$/.test(item))
        throw new InputError(`${name} takes one value for each name, and ${previous} has several`);
      const [key, value] = splitAssignment(item, name, placeholder);
      if (entries.has(key)) throw new InputError(`${name} gives ${key} twice`);
      entries.set(key, parse(value, `${name} ${key}`));
    }
    return Object.fromEntries(entries);
  };
  return { placeholder, help, read };
}

/** Commas inside brackets belong to an expression, as in `max(x, y)`. */
function splitAtCommas(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === "(") - Number(character === ")");
    if (character === "," && depth <= 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim());
}

/** `lo:hi` */
export function parseBounds(text: string, place: string): [number, number] {
  const parts = text.split(":");
  if (parts.length !== 2) throw new InputError(`${place}: expected lo:hi, not ${quoted(text)}`);
  return [parseNumber(parts[0], place), parseNumber(parts[1], place)];
}

function parseRange(text: string, place: string): Range {
  const [name, bounds] = splitAssignment(text, place, "name=lo:hi");
  const [from, to] = parseBounds(bounds, place);
  return { name, from, to };
}

/** Each takes the placeholder and the help text. Say the default in the help text, and leave it to the library. */
export const flag = {
  /** Given at most once. */
  single,
  /** May be given many times. */
  repeated,
  /** `a,b,c`, and may be given many times. */
  list,
  /** `a=…,b=…`, and may be given many times. */
  named,
  switch: (help: string): Flag<true | undefined> => ({ help, read: () => true }),
  text: (placeholder: string, help: string): Flag<string | undefined> => single(placeholder, help, String),
  number: (placeholder: string, help: string): Flag<number | undefined> => single(placeholder, help, parseNumber),
  numbers: (placeholder: string, help: string): Flag<number[] | undefined> => list(placeholder, help, parseNumber),
  /** `a=1,b=2` */
  values: (help: string): Flag<Record<string, number> | undefined> => named("name=value,...", help, parseNumber),
  /** `name=lo:hi` */
  range: (help: string): Flag<Range | undefined> => single("name=lo:hi", help, parseRange),
  choice: <const Choice extends string>(choices: readonly Choice[], help: string): Flag<Choice | undefined> =>
    single(choices.join("|"), help, (text, name) => checkChoice(name, text, choices)),
  required: <Value>(optional: Flag<Value | undefined>): Flag<Value> => ({ ...optional, required: true }) as Flag<Value>,
};

export function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Makes `command.opts()` the `FlagTexts` of these flags. */
export function declareFlags(command: Command, heading: string, flags: Flags = {}): void {
  for (const [key, { placeholder, help, short, required, hidden }] of Object.entries(flags)) {
    const names = `${short ? `-${short}, ` : ""}${flagName(key)}${placeholder ? ` <${placeholder}>` : ""}`;
    const option = new Option(names, required ? `${help} (required)` : help).helpGroup(heading).hideHelp(!!hidden);
    command.addOption(option.argParser((text: string | undefined, texts: string[] = []) => [...texts, text ?? ""]));
  }
}

export function readFlags<F extends Flags>(flags: F | undefined, texts: FlagTexts): FlagValues<F> {
  const values: Record<string, unknown> = {};
  for (const [key, item] of Object.entries(flags ?? {})) {
    const given = texts[key];
    if (given) values[key] = item.read(given, flagName(key));
    else if (item.required) throw new InputError(`${flagName(key)} ${item.placeholder} is required: ${item.help}`);
  }
  return values as FlagValues<F>;
}

/** The words that give these flags again, on another command line. */
export function flagWords(flags: Flags | undefined, texts: FlagTexts): string[] {
  return Object.entries(flags ?? {}).flatMap(([key, { placeholder }]) =>
    (texts[key] ?? []).map((text) => (placeholder ? `${flagName(key)}=${text}` : flagName(key))),
  );
}
