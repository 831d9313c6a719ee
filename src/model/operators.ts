/** Functions of one argument that the core computes. */
export const ELEMENTARY = [
  "exp",
  "expm1",
  "log",
  "log1p",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
] as const;

export type Elementary = (typeof ELEMENTARY)[number];

const truth = (holds: boolean): number => (holds ? 1 : 0);
const elementary = Object.fromEntries(ELEMENTARY.map((name) => [name, Math[name]]));

/** What each operator means, in plain arithmetic. Conditions are 1 or 0, and any value but 0 counts as true. */
export const OPERATORS = {
  add: (a: number, b: number): number => a + b,
  sub: (a: number, b: number): number => a - b,
  mul: (a: number, b: number): number => a * b,
  div: (a: number, b: number): number => a / b,
  pow: (a: number, b: number): number => a ** b,
  neg: (a: number): number => -a,
  sqrt: Math.sqrt,
  abs: Math.abs,
  floor: Math.floor,
  min: (a: number, b: number): number => Math.min(a, b),
  max: (a: number, b: number): number => Math.max(a, b),
  lt: (a: number, b: number): number => truth(a < b),
  le: (a: number, b: number): number => truth(a <= b),
  eq: (a: number, b: number): number => truth(a === b),
  and: (a: number, b: number): number => truth(a !== 0 && b !== 0),
  or: (a: number, b: number): number => truth(a !== 0 || b !== 0),
  not: (a: number): number => truth(a === 0),
  if: (condition: number, a: number, b: number): number => (condition !== 0 ? a : b),
  ...(elementary as Record<Elementary, (a: number) => number>),
};

export type Operator = keyof typeof OPERATORS;

export function compute(op: Operator, args: readonly number[]): number {
  const operator: (a: number, b: number, c: number) => number = OPERATORS[op];
  return operator(args[0], args[1], args[2]);
}
