import { distance } from "fastest-levenshtein";

/** Bad input: a model, an option or a file that the user must change. The CLI prints its message and exits with 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** A stretch of a model file. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Where the text starts in `lineText`, in UTF-16 code units. */
  readonly offset: number;
  /** The offending text. */
  readonly text: string;
  /** The whole line that it starts on. */
  readonly lineText: string;
}

const EXCERPT_MARGIN = 60;

/** A fault in a model's text. The message holds the place, the cause and the line with the text underlined. */
export class ModelError extends InputError {
  override name = "ModelError";

  constructor(
    readonly reason: string,
    readonly place: Place,
  ) {
    super(`${place.file}:${place.line}:${place.column}: ${reason}\n${excerpt(place)}`);
  }
}

function excerpt({ lineText, column, text }: Place): string {
  const start = Math.max(0, column - 1 - EXCERPT_MARGIN);
  const characters = [...lineText.replace(/\p{Cc}/gu, " ")].slice(start, column - 1 + 2 * EXCERPT_MARGIN);
  const indent = column - 1 - start;
  const width = Math.max(1, Math.min([...text].length, characters.length - indent));
  return `  ${characters.join("")}\n  ${" ".repeat(indent)}${"^".repeat(width)}`;
}

/** `; did you mean "x"?` for the nearest of the known names, or nothing when none is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  let best: string | undefined;
  let least = Math.min(Math.max(1, name.length / 3), name.length - 0.5) + 0.25;
  for (const candidate of known) {
    const edits = editCost(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best === undefined ? "" : `; did you mean "${best}"?`;
}

/** Swapped letters count as one slip. */
function editCost(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join("") === [...b].sort().join("") ? 1 : edits;
}
