// Reads the table of integers that describes a model, front to back. src/codegen/stability.ts writes it.
import { Integers } from "../memory";

let cursor: usize = 0;

export function startReading(table: usize): void {
  cursor = table;
}

export function readList(length: i32): Integers {
  const list = Integers.at(cursor);
  cursor += usize(length) << 2;
  return list;
}

export function readInteger(): i32 {
  return readList(1)[0];
}
