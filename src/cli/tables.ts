// Parameters that follow a table from a file.
import { MILLISECONDS_A_DAY } from "../fit/data.js";
import { InputError } from "../model/errors.js";
import type { ParameterTable } from "../model/model.js";
import { splitAssignment } from "../sweep/number-text.js";
import { type FlagValues, flag } from "./flags.js";
import { note } from "./terminal.js";

export const TABLE_FLAGS = {
  table: flag.repeated(
    "name=file",
    "a parameter follows the times and values of a CSV file, in steps, or with file:linear along lines; repeatable",
    (text, name) => splitAssignment(text, name, "name=file or name=file:linear"),
  ),
  dateOrder: flag.choice(["dmy", "mdy", "ymd"], "how to read dates such as 03/04/2020 in a file"),
  decimal: flag.choice(["point", "comma"], "how to read numbers such as 1.234 in a file"),
};

export interface Tables {
  readonly files: readonly string[];
  /** Dates count as days from `dayZero`, which by default is the earliest date in any of the tables. */
  from(dayZero?: string): Record<string, ParameterTable>;
}

export async function readTables({ table = [], ...format }: FlagValues<typeof TABLE_FLAGS>): Promise<Tables> {
  if (table.length === 0) return { files: [], from: () => ({}) };
  const { readTableFile } = await import("../io/table-file.js");
  const read = table.map(([name, text], i) => {
    if (table.findIndex(([other]) => other === name) < i) throw new InputError(`--table gives ${name} twice`);
    const [, path, interpolation = "step"] = /^(.*?)(?::(step|linear))?$/s.exec(text) as string[];
    return { name, path, interpolation: interpolation as "step" | "linear", ...readTableFile(name, path, format) };
  });
  for (const warning of new Set(read.flatMap(({ warnings }) => warnings))) note(`warning: ${warning}`);
  const [earliest] = read.flatMap(({ startDate }) => startDate ?? []).sort();
  return {
    files: read.map(({ path }) => path),
    from: (dayZero = earliest) =>
      Object.fromEntries(
        read.map(({ name, table: { times, values }, startDate, interpolation }) => {
          const shift = startDate ? (Date.parse(startDate) - Date.parse(dayZero)) / MILLISECONDS_A_DAY : 0;
          return [name, { times: times.map((time) => time + shift), values, interpolation }];
        }),
      ),
  };
}
