// A row holds one double for each lane, side by side:
//
//   row r at base + r * ROW:  | lane 0 | lane 1 | lane 2 | … | lane 15 |
//                             '---- one v128 ---'
//
// No lane's result may depend on its neighbour: that is what makes a sweep's bits independent of how it is cut up.

export const LANES = 16;
export const ROW: usize = 128;

/** Calls a function that the host emitted with `emitRowFunctions` and linked into the table. @inline */
export function callRows(tableIndex: i32, laneCount: i32, inputs: usize, outputs: usize): void {
  call_indirect<void>(tableIndex, laneCount, inputs, outputs);
}

/** @inline */
export function loadLane(base: usize, row: i32, lane: i32): f64 {
  return load<f64>(base + usize(row) * ROW + (usize(lane) << 3));
}

/** @inline */
export function storeLane(base: usize, row: i32, lane: i32, value: f64): void {
  store<f64>(base + usize(row) * ROW + (usize(lane) << 3), value);
}
