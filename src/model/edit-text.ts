// Changes values in a model's text, and leaves its comments and layout as the user wrote them.
import { canonical } from "./names.js";
import { StatementParser } from "./parse-statements.js";
import type { Binding } from "./syntax.js";
import { type Token, tokenize } from "./tokens.js";

/** New right-hand sides, by name. One that the text does not declare yet gets a new line at the end. */
export interface TextEdits {
  readonly param?: ReadonlyMap<string, string>;
  readonly init?: ReadonlyMap<string, string>;
  readonly history?: ReadonlyMap<string, string>;
}

/** From after the `=` up to the comma or line end that closes the binding. */
function valueTokens(tokens: readonly Token[], { place }: Binding): Token[] {
  let position = tokens.findIndex((token) => token.place === place);
  while (tokens[position].value !== "=") position++;
  const value: Token[] = [];
  for (let depth = 0; ; ) {
    const token = tokens[++position];
    if (token.kind === "end" || (token.value === "," && depth === 0)) return value;
    depth += Number(token.value === "(") - Number(token.value === ")");
    value.push(token);
  }
}

interface Replacement {
  readonly line: number;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A value over several lines is cleared from each, and written on the last so that what follows it still joins on. */
function replacements(value: readonly Token[], text: string): Replacement[] {
  const lines = [...new Set(value.map(({ place }) => place.line))];
  return lines.map((line) => {
    const places = value.map(({ place }) => place).filter((place) => place.line === line);
    const last = places[places.length - 1];
    return {
      line,
      start: places[0].offset,
      end: last.offset + last.text.length,
      text: line === lines.at(-1) ? text : "",
    };
  });
}

export function editModelText(source: string, edits: TextEdits): string {
  const tokens = tokenize(source, "model");
  const syntax = new StatementParser(tokens).model();
  // Lines are at the even positions, and their line ends between them.
  const pieces = source.replace(/^\ufeff/, "").split(/(\r\n|[\n\r\u2028\u2029])/);
  const changes: Replacement[] = [];
  const added: string[] = [];
  for (const keyword of ["param", "init", "history"] as const) {
    for (const [name, text] of edits[keyword] ?? []) {
      const binding = syntax[keyword].find((candidate) => canonical(candidate.name) === canonical(name));
      if (binding) changes.push(...replacements(valueTokens(tokens, binding), text));
      else added.push(`${keyword} ${name} = ${text}`);
    }
  }
  for (const { line, start, end, text } of changes.toSorted((a, b) => b.start - a.start)) {
    const old = pieces[2 * (line - 1)];
    pieces[2 * (line - 1)] = old.slice(0, start) + text + old.slice(end);
  }
  return appendLines(pieces.join(""), added);
}

/** Uses the line ends that the text has. */
export function appendLines(source: string, lines: readonly string[]): string {
  const lineEnd = source.includes("\r\n") ? "\r\n" : "\n";
  const closed = lines.length === 0 || /[\n\r]$/.test(source) ? source : source + lineEnd;
  return closed + lines.map((line) => line + lineEnd).join("");
}
