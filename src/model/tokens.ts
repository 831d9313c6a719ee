import { ModelError, type Place } from "./errors.js";

export interface Token {
  /** `end` closes a statement. */
  readonly kind: "number" | "name" | "symbol" | "end";
  /** A symbol in its ASCII spelling; a name or a number as written. */
  readonly value: string;
  readonly place: Place;
}

/** What papers and word processors print in place of each ASCII symbol. */
const SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  "-": ["−", "–", "—", "‐", "‑"],
  "*": ["·", "×", "⋅", "∙", "∗", "•"],
  "/": ["÷", "∕", "⁄"],
  "^": ["**", "ˆ"],
  "'": ["′", "’", "‘", "ʹ", "ʼ", "´"],
  "<=": ["≤", "⩽"],
  ">=": ["≥", "⩾"],
  "!=": ["≠"],
  "(": ["[", "{"],
  ")": ["]", "}"],
  and: ["&&", "∧"],
  or: ["||", "∨"],
  not: ["!", "¬"],
};
const ASCII = new Map(Object.entries(SPELLINGS).flatMap(([ascii, all]) => all.map((one) => [one, ascii] as const)));

const PATTERN = new RegExp(
  [
    /(?<blank>[\s\u200b\u00ad\u2060]+|#.*)/u,
    /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+−–]?\d+)?)/u,
    /(?<power>[⁺⁻]?[⁰¹²³⁴-⁹]+)/u,
    /(?<name>(?![ʹʼˆ])[\p{L}_](?:(?![ʹʼˆ])[\p{L}\p{M}\d_₀-₉])*)/u,
    /(?<symbol>\*\*|[<>=!]=|&&|\|\||[-+*/^()<>=,:'√])/u,
    /./u,
  ]
    .map((part) => part.source)
    .join("|"),
  "gsu",
);

const WORD_OPERATORS = new Set(["and", "or", "not"]);
const JOINS_PREVIOUS_LINE = new Set([")", "+", "-", "*", "/", "^", "and", "or"]);

export function tokenize(source: string, file: string): Token[] {
  const tokens: Token[] = [];
  const lines = source.replace(/^\ufeff/, "").split(/\r\n|[\n\r\u2028\u2029]/);
  let end: Token | undefined;
  for (const [index, lineText] of lines.entries()) {
    const line = tokenizeLine(file, index + 1, lineText);
    if (line.length === 0) continue;
    if (end && !continues(tokens[tokens.length - 1], line[0])) tokens.push(end);
    for (const token of line) tokens.push(token);
    const last = line[line.length - 1].place;
    const [column, offset] = [last.column + [...last.text].length, last.offset + last.text.length];
    end = { kind: "end", value: "", place: { ...last, column, offset, text: "" } };
  }
  return end ? [...tokens, end] : [];
}

function continues(last: Token, next: Token): boolean {
  const leftOpen = last.kind === "symbol" && last.value !== ")" && last.value !== "'";
  return leftOpen || (next.kind === "symbol" && JOINS_PREVIOUS_LINE.has(next.value));
}

function tokenizeLine(file: string, line: number, lineText: string): Token[] {
  const tokens: Token[] = [];
  let column = 1;
  for (const { 0: text, index: offset, groups = {} } of lineText.matchAll(PATTERN)) {
    const place = { file, line, column, offset, text, lineText };
    const push = (kind: Token["kind"], value: string): number => tokens.push({ kind, value, place });
    column += [...text].length;
    if (groups.blank) continue;
    if (groups.number) push("number", text.replace(/[−–]/, "-"));
    else if (groups.power) {
      push("symbol", "^");
      push("number", text.normalize("NFKC").replace("−", "-"));
    } else if (groups.name) push(WORD_OPERATORS.has(text) ? "symbol" : "name", text);
    else if (groups.symbol || ASCII.has(text)) push("symbol", ASCII.get(text) ?? text);
    else throw new ModelError(strayCharacter(text), place);
  }
  return tokens;
}

function strayCharacter(text: string): string {
  const code = `U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  if (text === ";") return 'unexpected ";": write one statement a line, and separate values with commas';
  if (text === "%") return 'unexpected "%": a comment starts with #, and a remainder is mod(a, b)';
  return /\p{C}/u.test(text) ? `unexpected character ${code}` : `unexpected character "${text}" (${code})`;
}
