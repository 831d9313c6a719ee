// The derivatives that continuation needs, as functions over rows. Each reads these input rows:
//
//   | states | delayed terms | their velocities | parameters | direction 0 | direction 1 | direction 2 |
//
// A direction is a change of the history and of the free parameters:
//
//   | states | delayed terms | their first derivatives in time | their second derivatives | free parameters |
import { type AutonomousForm, atRest } from "../model/autonomous.js";
import { derivative, derivativeAlong } from "../model/derivative.js";
import { add, constant, type Expr, input, isConstant, mul, ONE, sub, sum, ZERO } from "../model/expression.js";
import { fold, rewrite } from "../model/graph.js";
import { emitRowFunctions } from "./emit.js";

/** An entry of the Jacobian that is not always zero. The variables are the states, then the delayed terms. */
export interface JacobianEntry {
  readonly row: number;
  readonly variable: number;
}

export const TIME_DERIVATIVES = 3;
const MOST_DIRECTIONS = 3;

export class ContinuationProgram {
  readonly stateCount: number;
  readonly termCount: number;
  readonly firstParameterRow: number;
  readonly firstDirectionRow: number;
  readonly rowsPerDirection: number;
  readonly inputRows: number;
  readonly entries: JacobianEntry[] = [];
  /** How often to alternate between delays and look-ups: more than once where a delay reads a delayed term. */
  readonly lookUpRounds: number;
  /** Exports `delays`, and `linear`: the rates, their derivatives in each free parameter, and the `entries`. */
  readonly module: WebAssembly.Module;

  constructor(
    readonly form: AutonomousForm,
    parameterCount: number,
    /** Positions in the model's parameters. */
    readonly free: readonly number[],
  ) {
    this.stateCount = form.rates.length;
    this.termCount = form.terms.length;
    this.firstParameterRow = this.stateCount + 2 * this.termCount;
    this.firstDirectionRow = this.firstParameterRow + parameterCount;
    this.rowsPerDirection = this.stateCount + TIME_DERIVATIVES * this.termCount + free.length;
    this.inputRows = this.firstDirectionRow + MOST_DIRECTIONS * this.rowsPerDirection;
    this.lookUpRounds = lookUpRounds(form);

    const linear = [...form.rates, ...free.flatMap((index) => this.slopesIn(this.firstParameterRow + index))];
    for (let variable = 0; variable < this.stateCount + this.termCount; variable++) {
      for (const [row, slope] of this.slopesIn(variable).entries()) {
        if (isConstant(slope, 0)) continue;
        this.entries.push({ row, variable });
        linear.push(slope);
      }
    }
    this.module = this.compile({ delays: form.delays, linear });
  }

  /**
   * Exports `multilinear`: the derivative of the rates along the first `order` directions, at an equilibrium. A term
   * whose delay moves is expanded in time about its place at rest, so state-dependent delays are treated exactly.
   */
  multilinearModule(order: number): WebAssembly.Module {
    const { form, stateCount, termCount, free } = this;
    const amounts = Array.from({ length: order }, (_, direction) => this.row(this.inputRows + direction));
    const change = (offset: number): Expr => {
      const rowIn = (direction: number): number => this.firstDirectionRow + direction * this.rowsPerDirection + offset;
      return sum(amounts.map((amount, direction) => mul(amount, this.row(rowIn(direction)))));
    };
    const movedTerms: Expr[] = [];
    const moved = (roots: readonly Expr[]): Expr[] =>
      rewrite(roots, (node) => {
        if (node.op === "input") return movedTerms[node.index];
        if (node.op === "state") return add(node, change(node.index));
        if (node.op !== "parameter" || !free.includes(node.index)) return undefined;
        return add(node, change(stateCount + TIME_DERIVATIVES * termCount + free.indexOf(node.index)));
      });
    const restingDelays = atRest(form, form.delays);
    for (const [j, { delay }] of form.terms.entries()) {
      const shift = sub(restingDelays[delay], moved([form.delays[delay]])[0]);
      const [value, slope, curvature] = [0, 1, 2].map((k) => change(stateCount + k * termCount + j));
      movedTerms[j] = sum([input(j), value, mul(shift, add(slope, mul(mul(constant(0.5), shift), curvature)))]);
    }
    const mixed = amounts.reduce((roots, amount) => derivative(roots, amount), moved(form.rates));
    return this.compile({ multilinear: rewrite(mixed, (node) => (amounts.includes(node) ? ZERO : undefined)) });
  }

  /** The derivative of the rates in one input row. Where that moves a delay, the term slides at its velocity. */
  private slopesIn(row: number): Expr[] {
    const { form, stateCount, termCount } = this;
    const termSlopes: Expr[] = [];
    const seed = (node: Expr): Expr | undefined => {
      if (node.op === "input") return termSlopes[node.index];
      return this.rowOf(node) === row ? ONE : undefined;
    };
    for (const [j, { delay }] of form.terms.entries()) {
      const slide = mul(this.row(stateCount + termCount + j), derivativeAlong([form.delays[delay]], seed)[0]);
      termSlopes[j] = sub(stateCount + j === row ? ONE : ZERO, slide);
    }
    return derivativeAlong(form.rates, seed);
  }

  private row(index: number): Expr {
    return input(index - this.stateCount);
  }

  private rowOf(node: Expr): number {
    if (node.op === "state") return node.index;
    if (node.op === "input") return this.stateCount + node.index;
    return node.op === "parameter" ? this.firstParameterRow + node.index : -1;
  }

  private compile(functions: Record<string, readonly Expr[]>): WebAssembly.Module {
    return new WebAssembly.Module(emitRowFunctions(functions, (leaf) => this.rowOf(leaf)));
  }
}

function lookUpRounds({ terms, delays }: AutonomousForm): number {
  const rounds: number[] = [];
  for (const { delay } of terms) {
    const [before] = fold<number>([delays[delay]], (node, args) =>
      node.op === "input" ? rounds[node.index] : Math.max(0, ...args),
    );
    rounds.push(before + 1);
  }
  return rounds.reduce((most, count) => Math.max(most, count), 0);
}
