// The pair of orders 5 and 4 of Dormand and Prince (J. Comput. Appl. Math. 6, 1980), with Shampine's dense output
// (Math. Comp. 46, 1986). The numbers are in memory, since V8 loads a vector faster than it builds one.

// biome-ignore format: the last stage and the new point share a time
const FRACTIONS = memory.data<f64>([1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1.0]);

// biome-ignore format: one line for each row of the tableau, less its zeros
const COEFFICIENTS = memory.data<f64>([
  1.0 / 5,
  3.0 / 40, 9.0 / 40,
  44.0 / 45, -56.0 / 15, 32.0 / 9,
  19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729,
  9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656,
  35.0 / 384, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84,
  71.0 / 57600, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40,
  -12715105075.0 / 11282082432.0, 87487479700.0 / 32700410799.0, -10690763975.0 / 1880347072.0,
  701980252875.0 / 199316789632.0, -1453857185.0 / 822651844.0, 69997945.0 / 29380423.0,
]);

/** Where each line starts. The last three lines skip K2. */
export const enum Line {
  Stage2 = 0,
  Stage3 = 1,
  Stage4 = 3,
  Stage5 = 6,
  Stage6 = 10,
  Solution = 15,
  Error = 20,
  Dense = 26,
}

/** @inline */
export function stageFraction(stage: i32): f64 {
  return load<f64>(FRACTIONS + (usize(stage) << 3));
}

/** @inline */
export function coefficient(line: Line, index: i32): v128 {
  return v128.load64_splat(COEFFICIENTS + (usize(line + index) << 3));
}
