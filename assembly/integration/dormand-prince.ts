// One explicit Runge–Kutta step on all lanes, each with its own time and step. The tableau is in tableau.ts.
import { expectStages } from "../history/free-lookups";
import { HEADER_BYTES, PAIR_BYTES } from "../history/segment";
import { ROW } from "../lanes";
import { add, div, mul, mulAdd, splat, sub } from "../math/vector";
import { chooseGrowth } from "./controller";
import { Lane, laneAt } from "./lane";
import { addStageToShortLags, anyShortLags } from "./overlap";
import { Kernel, program, settings } from "./program";
// biome-ignore format: the slots of a state
import {
  ATOL, control, ERROR, K1, K2, K3, K4, K5, K6, MAGNITUDE, past, runKernel, SLOPE, STAGE, STAGE_TIMES, START,
  STATE_BYTES, STEP, states, TIME, VALUE,
} from "./rows";
import { setShape } from "./shape";
import { coefficient, Line, stageFraction } from "./tableau";

export function explicitStep(laneCount: i32): void {
  const width = usize(laneCount) << 3;
  if (program.isForced | program.hasFreeLookups | program.switches) writeStageTimes(width);
  expectStages(false);
  beginStep(width);
  evaluateStage(laneCount, 0, STAGE, K2);
  combine(width, Line.Stage3, 2);
  evaluateStage(laneCount, 1, STAGE, K3);
  combine(width, Line.Stage4, 3);
  evaluateStage(laneCount, 2, STAGE, K4);
  combine(width, Line.Stage5, 4);
  evaluateStage(laneCount, 3, STAGE, K5);
  combine(width, Line.Stage6, 5);
  evaluateStage(laneCount, 4, STAGE, K6);
  combineSolution(width);
  expectStages(true);
  evaluateStage(laneCount, 4, VALUE, SLOPE);
  measureError(width);
  chooseGrowth(width);
  writeDenseOutput(laneCount);
}

function writeStageTimes(width: usize): void {
  for (let stage = 0; stage < STAGE_TIMES; stage++) {
    const fraction = splat(stageFraction(stage));
    for (let lanes: usize = 0; lanes < width; lanes += 16) {
      const time = mulAdd(fraction, v128.load(control + lanes, STEP), v128.load(control + lanes, TIME));
      v128.store(past + usize(stage) * ROW + lanes, time);
    }
  }
}

/** @inline */
function evaluateStage(laneCount: i32, stage: i32, from: usize, into: usize): void {
  const block = past + usize(stage) * ROW;
  if (anyShortLags) addStageToShortLags(laneCount, block, from);
  runKernel(Kernel.Rates, laneCount, states + from, states + into, block);
}

/** @inline */
function statesEnd(): usize {
  return states + usize(program.states) * STATE_BYTES;
}

/** @inline */
function beginStep(width: usize): void {
  const end = statesEnd();
  for (let lanes: usize = 0; lanes < width; lanes += 16) {
    const a1 = mul(v128.load(control + lanes, STEP), coefficient(Line.Stage2, 0));
    let state = states + lanes;
    do {
      const value = v128.load(state, VALUE);
      const slope = v128.load(state, SLOPE);
      v128.store(state, value, START);
      v128.store(state, slope, K1);
      v128.store(state, mulAdd(a1, slope, value), STAGE);
      state += STATE_BYTES;
    } while (state < end);
  }
}

/** STAGE = START + h Σ aⱼ Kⱼ. It is inlined with a literal count, so the tests on the count fold away. @inline */
function combine(width: usize, line: Line, count: i32): void {
  const end = statesEnd();
  for (let lanes: usize = 0; lanes < width; lanes += 16) {
    const h = v128.load(control + lanes, STEP);
    const a1 = mul(h, coefficient(line, 0));
    const a2 = mul(h, coefficient(line, 1));
    const a3 = count > 2 ? mul(h, coefficient(line, 2)) : h;
    const a4 = count > 3 ? mul(h, coefficient(line, 3)) : h;
    const a5 = count > 4 ? mul(h, coefficient(line, 4)) : h;
    let state = states + lanes;
    do {
      let change = mulAdd(a2, v128.load(state, K2), mul(a1, v128.load(state, K1)));
      if (count > 2) change = mulAdd(a3, v128.load(state, K3), change);
      if (count > 3) change = mulAdd(a4, v128.load(state, K4), change);
      if (count > 4) change = mulAdd(a5, v128.load(state, K5), change);
      v128.store(state, add(v128.load(state, START), change), STAGE);
      state += STATE_BYTES;
    } while (state < end);
  }
}

/** The weighted sum of K1 and K3 to K6. @inline */
function weighted(state: usize, w1: v128, w3: v128, w4: v128, w5: v128, w6: v128): v128 {
  const early = mulAdd(w3, v128.load(state, K3), mul(w1, v128.load(state, K1)));
  const late = mulAdd(w5, v128.load(state, K5), mul(w4, v128.load(state, K4)));
  return mulAdd(w6, v128.load(state, K6), add(early, late));
}

/** @inline */
function combineSolution(width: usize): void {
  const end = statesEnd();
  const b1 = coefficient(Line.Solution, 0);
  const b3 = coefficient(Line.Solution, 1);
  const b4 = coefficient(Line.Solution, 2);
  const b5 = coefficient(Line.Solution, 3);
  const b6 = coefficient(Line.Solution, 4);
  for (let lanes: usize = 0; lanes < width; lanes += 16) {
    const h = v128.load(control + lanes, STEP);
    let state = states + lanes;
    do {
      v128.store(state, mulAdd(h, weighted(state, b1, b3, b4, b5, b6), v128.load(state, START)), VALUE);
      state += STATE_BYTES;
    } while (state < end);
  }
}

/** The mean square of the error over its tolerance. */
function measureError(width: usize): void {
  const end = statesEnd();
  const rtol = splat(settings.rtol);
  const perState = splat(1 / f64(program.states));
  const e1 = coefficient(Line.Error, 0);
  const e3 = coefficient(Line.Error, 1);
  const e4 = coefficient(Line.Error, 2);
  const e5 = coefficient(Line.Error, 3);
  const e6 = coefficient(Line.Error, 4);
  const e7 = coefficient(Line.Error, 5);
  for (let lanes: usize = 0; lanes < width; lanes += 16) {
    const h = v128.load(control + lanes, STEP);
    let sum = splat(0);
    let largest = splat(0);
    let state = states + lanes;
    do {
      const size = f64x2.pmax(f64x2.abs(v128.load(state, VALUE)), f64x2.abs(v128.load(state, START)));
      const error = mul(h, mulAdd(e7, v128.load(state, SLOPE), weighted(state, e1, e3, e4, e5, e6)));
      const scaled = div(error, mulAdd(rtol, size, v128.load(state, ATOL)));
      sum = mulAdd(scaled, scaled, sum);
      largest = f64x2.pmax(largest, size);
      state += STATE_BYTES;
    } while (state < end);
    v128.store(control + lanes, mul(sum, perState), ERROR);
    v128.store(control + lanes, largest, MAGNITUDE);
  }
}

/** The five terms of one state's quartic in θ, for a pair of lanes. */
const TERMS_OF_PAIR = memory.data(2 * 80, 16);

/** @inline */
function denseTerms(state: usize, h: v128, terms: usize): void {
  const start = v128.load(state, START);
  const slope = v128.load(state, SLOPE);
  const d1 = coefficient(Line.Dense, 0);
  const d3 = coefficient(Line.Dense, 1);
  const d4 = coefficient(Line.Dense, 2);
  const d5 = coefficient(Line.Dense, 3);
  const d6 = coefficient(Line.Dense, 4);
  // The cubic that matches both ends, plus a4 θ²(1 − θ)².
  const a4 = mul(h, mulAdd(coefficient(Line.Dense, 5), slope, weighted(state, d1, d3, d4, d5, d6)));
  const a1 = mul(h, v128.load(state, K1));
  const change = sub(v128.load(state, VALUE), start);
  const bend = sub(change, a1);
  const twist = sub(sub(change, mul(h, slope)), sub(a1, change));
  v128.store(terms, start);
  v128.store(terms, a1, 16);
  v128.store(terms, add(add(bend, twist), a4), 32);
  v128.store(terms, sub(f64x2.neg(twist), add(a4, a4)), 48);
  v128.store(terms, a4, 64);
}

/** Turns a term from two lanes of two columns into two columns of each lane. @inline */
function transposeTerm(offset: usize, toFirst: usize, toSecond: usize): void {
  const even = v128.load(TERMS_OF_PAIR + offset);
  const odd = v128.load(TERMS_OF_PAIR + PAIR_BYTES + offset);
  v128.store(toFirst + offset, f64x2.shuffle(even, odd, 0, 2));
  v128.store(toSecond + offset, f64x2.shuffle(even, odd, 1, 3));
}

function writeDenseOutput(laneCount: i32): void {
  const columns = program.columns;
  for (let lane = 0; lane < laneCount; lane += 2) {
    const lanes = usize(lane) << 3;
    const h = v128.load(control + lanes, STEP);
    let toFirst = laneAt(lane).target.address + HEADER_BYTES;
    let toSecond = laneAt(lane + 1).target.address + HEADER_BYTES;
    for (let column = 0; column < columns; column += 2) {
      denseTerms(states + usize(program.columnStates[column]) * STATE_BYTES + lanes, h, TERMS_OF_PAIR);
      if (column + 1 < columns) {
        denseTerms(
          states + usize(program.columnStates[column + 1]) * STATE_BYTES + lanes,
          h,
          TERMS_OF_PAIR + PAIR_BYTES,
        );
      }
      transposeTerm(0, toFirst, toSecond);
      transposeTerm(16, toFirst, toSecond);
      transposeTerm(32, toFirst, toSecond);
      transposeTerm(48, toFirst, toSecond);
      transposeTerm(64, toFirst, toSecond);
      toFirst += PAIR_BYTES;
      toSecond += PAIR_BYTES;
    }
  }
}

/** Makes one lane's last step the current shape. */
export function shapeExplicitStep(lane: Lane): void {
  const lanes = usize(lane.index & ~1) << 3;
  const terms = TERMS_OF_PAIR + (usize(lane.index & 1) << 3);
  const h = v128.load(control + lanes, STEP);
  for (let i = 0; i < program.states; i++) {
    denseTerms(states + usize(i) * STATE_BYTES + lanes, h, TERMS_OF_PAIR);
    setShape(
      i,
      load<f64>(terms),
      load<f64>(terms, 16),
      load<f64>(terms, 32),
      load<f64>(terms, 48),
      load<f64>(terms, 64),
    );
  }
}
