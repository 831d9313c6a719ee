import { type Cell, distinctNames, type Table } from "./table.js";

/** The lines of a CSV file (RFC 4180) that holds the batches one after another. */
export function* csvLines(batches: Iterable<Table>): Generator<string> {
  let started = false;
  for (const table of batches) {
    if (!started) yield `${distinctNames(table).map(textCell).join(",")}\n`;
    started = true;
    for (let row = 0; row < (table[0]?.values.length ?? 0); row++) {
      let line = cell(table[0].values[row]);
      for (let column = 1; column < table.length; column++) line += `,${cell(table[column].values[row])}`;
      yield `${line}\n`;
    }
  }
}

function cell(value: Cell): string {
  if (typeof value === "number") return Number.isNaN(value) ? "" : String(value);
  if (typeof value === "string") return textCell(value);
  if (typeof value === "boolean") return String(value);
  return value ? Array.from(value).join(" ") : "";
}

function textCell(text: string): string {
  // A spreadsheet would run such text as a formula.
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
