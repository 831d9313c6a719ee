export type Cell = number | string | boolean | null | undefined | ArrayLike<number>;

/** Cells of one kind: numbers, text, truth values or lists of numbers. NaN, null and undefined are missing values. */
export interface Column {
  readonly name: string;
  readonly values: ArrayLike<Cell>;
  /** All the texts that the column can hold, where they are few. Arrow then stores codes. */
  readonly labels?: readonly string[];
}

/** Columns of one length. */
export type Table = readonly Column[];

/** A table with a column for each key of `cells`, which picks that column's cell from a row. */
export function tableOf<Row>(rows: readonly Row[], cells: Readonly<Record<string, (row: Row) => Cell>>): Table {
  return Object.entries(cells).map(([name, cell]) => ({ name, values: rows.map(cell) }));
}

/** A state may be called `status`, and readers of tables need names that differ: a repeat becomes `status_2`. */
export function distinctNames(table: Table): string[] {
  const given = new Set(table.map(({ name }) => name));
  const used = new Set<string>();
  return table.map(({ name }) => {
    let distinct = name;
    for (let n = 2; used.has(distinct) || (distinct !== name && given.has(distinct)); n++) distinct = `${name}_${n}`;
    used.add(distinct);
    return distinct;
  });
}
