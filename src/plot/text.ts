// Numbers and text as figures show them.

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export function superscript(power: number): string {
  return String(power).replace(/./g, (digit) => (digit === "-" ? "⁻" : SUPERSCRIPTS[Number(digit)]));
}

/** As a paper prints it: 0.25, −3, 6.2×10⁷. */
export function typeset(value: number, digits = 4, scientific = needsExponent(value)): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const sign = value < 0 ? "−" : "";
  if (!scientific) return sign + Number(Math.abs(value).toPrecision(digits));
  const [mantissa, power] = Math.abs(value)
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  return `${sign}${mantissa === 1 ? "" : `${mantissa}×`}10${superscript(power)}`;
}

export function needsExponent(value: number): boolean {
  return Math.abs(value) >= 1e5 || Math.abs(value) < 1e-3;
}

/** `tau = 2` for each value. */
export function assignments(values: Readonly<Record<string, number>>): string[] {
  return Object.entries(values).map(([name, value]) => `${name} = ${typeset(value, 6)}`);
}

/** An estimate for DejaVu Sans, since Node cannot measure text. */
export function textWidth(text: string, fontSize: number): number {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const ems = 0.63 * text.length - 0.29 * count(/[ .,:;'()fijlrtI]/g) + 0.2 * count(/[mwMW=×−+<>]/g);
  return fontSize * ems;
}

/** One line that fits the width, without the characters that XML forbids. */
export function fitText(text: string, fontSize: number, width: number): string {
  const characters = [...text.slice(0, 1000).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")];
  const fits = (line: string): boolean => textWidth(line, fontSize) <= width;
  if (fits(characters.join(""))) return characters.join("");
  while (characters.length > 0 && !fits(`${characters.join("")}…`)) characters.pop();
  return `${characters.join("")}…`;
}
