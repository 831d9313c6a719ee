import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { emitRowFunctions, LANES, ROW_BYTES } from "../../src/codegen/emit.js";
import { enclose } from "../../src/codegen/integration/enclosure.js";
import { Core } from "../../src/engine/core.js";
import { derivative, gradient } from "../../src/model/derivative.js";
import { evaluate } from "../../src/model/evaluate.js";
import { apply, constant, input } from "../../src/model/expression.js";
import { nodesOf } from "../../src/model/graph.js";
import { OPERATORS } from "../../src/model/operators.js";
import { Random } from "../../src/model/random.js";

const [X, Y] = [input(0), input(1)];
const core = new Core();
const [inputs, outputs] = [core.allocate(2 * ROW_BYTES), core.allocate(200 * ROW_BYTES)];

/** Gives a function from the lanes' x and y to each root's lanes. */
function compile(roots) {
  const { f } = core.link(new WebAssembly.Module(emitRowFunctions({ f: roots }, ({ index }) => index)));
  return (xs, ys = xs) => {
    core.floats(inputs, LANES).set(xs);
    core.floats(inputs + ROW_BYTES, LANES).set(ys);
    core.exports.table.get(f)(xs.length, inputs, outputs);
    return roots.map((_, row) => [...core.floats(outputs + row * ROW_BYTES, xs.length)]);
  };
}

const JUMPS = ["floor", "lt", "le", "eq", "and", "or", "not", "if"];
const SMOOTH = Object.keys(OPERATORS).filter((op) => ![...JUMPS, "abs", "min", "max"].includes(op));

function expressions(operators) {
  const leaf = fc.oneof(
    fc.constantFrom(X, Y),
    fc.constantFrom(X, Y),
    fc.constantFrom(-3, -0.5, 0.25, 2, 3, 7).map(constant),
  );
  const build = (depth) => {
    if (depth === 0) return leaf;
    const child = fc.oneof(leaf, build(depth - 1));
    return fc.tuple(fc.constantFrom(...operators), child, child, child).map(([op, ...args]) => {
      return apply(op, ...args.slice(0, OPERATORS[op].length));
    });
  };
  return build(3);
}

const coordinate = fc.integer({ min: -2000, max: 2000 }).map((n) => n / 1000 + 0.0003);
const options = { seed: 2, numRuns: 400 };
const isTame = (root, point) => evaluate(nodesOf([root]), { inputs: point }).every((value) => Math.abs(value) < 50);

test("each operation of the emitted Wasm agrees with the plain evaluator", () => {
  const property = fc.property(expressions(Object.keys(OPERATORS)), coordinate, coordinate, (root, x, y) => {
    const nodes = nodesOf([root]);
    const values = compile(nodes)([y, x, 0], [x, y, 1]).map((lanes) => lanes[1]);
    for (const [i, node] of nodes.entries()) {
      // From the emitted operands, so that a last-bit difference cannot flip a comparison further up.
      const args = node.args.map((arg) => constant(values[nodes.indexOf(arg)]));
      const [expected] = evaluate([{ ...node, args }], { inputs: [x, y] });
      if (Number.isFinite(expected))
        expect(Math.abs(values[i] - expected)).toBeLessThanOrEqual(1e-13 * Math.abs(expected));
      else expect(values[i]).toBe(expected);
    }
  });
  fc.assert(property, options);
});

test("symbolic derivatives, forward and backward, agree with differences", () => {
  const property = fc.property(expressions([...SMOOTH, "abs", "min", "max"]), coordinate, coordinate, (root, x, y) => {
    const at = (step) => evaluate([root], { inputs: [x + step, y] })[0];
    const difference = (h) => (at(h) - at(-h)) / (2 * h);
    const hasKink = Math.abs(at(1e-5) - 2 * at(0) + at(-1e-5)) > 1e-8;
    fc.pre(isTame(root, [x, y]) && !hasKink && Math.abs(difference(1e-5) - difference(2e-5)) < 1e-7);
    const backward = gradient(root, (node) => node === X).get(X) ?? constant(0);
    const slopes = evaluate([derivative([root], X)[0], backward], { inputs: [x, y] });
    // At the edge of a function's domain, as in sqrt(x − x), the rule has no value.
    fc.pre(slopes.every(Number.isFinite));
    for (const slope of slopes) expect(slope).toBeCloseTo(difference(1e-5), 6);
  });
  fc.assert(property, options);
});

test("an enclosure holds the value at every point of its interval", () => {
  const fraction = fc.integer({ min: 0, max: 100 }).map((n) => n / 100);
  const property = fc.property(
    expressions(Object.keys(OPERATORS)),
    coordinate,
    coordinate,
    fraction,
    fraction,
    (root, x, y, width, along) => {
      const point = [x + along * width, y];
      const [bounds] = enclose([root], new Map([[X, [constant(x), constant(x + width)]]]));
      const [low, value, high] = evaluate([bounds[0], root, bounds[1]], { inputs: point });
      fc.pre(isTame(root, point) && !Number.isNaN(low + high));
      expect(value).toBeGreaterThanOrEqual(low - 1e-9);
      expect(value).toBeLessThanOrEqual(high + 1e-9);
    },
  );
  fc.assert(property, { ...options, numRuns: 2000 });
});

describe("vector math", () => {
  const run = compile([apply("exp", X), apply("log", X), apply("pow", X, Y)]);
  const ulps = (value, exact) =>
    value === exact ? 0 : Math.abs(value - exact) / 2 ** (Math.floor(Math.log2(Math.abs(exact))) - 52);

  function worstError(row, draw, exact, allowance = () => 1) {
    const random = new Random(3);
    let worst = 0;
    for (let round = 0; round < 1500; round++) {
      const points = Array.from({ length: LANES }, () => draw(random));
      const values = run(
        points.map(([x]) => x),
        points.map(([, y = 1]) => y),
      )[row];
      for (const [i, point] of points.entries())
        worst = Math.max(worst, ulps(values[i], exact(...point)) / allowance(...point));
    }
    return worst;
  }

  test("exp is within 1 ulp of JavaScript's", () => {
    expect(worstError(0, (random) => [random.uniform(-1, 1) ** 3 * 705], Math.exp)).toBeLessThanOrEqual(1);
  });

  test("log is within 1 ulp of JavaScript's", () => {
    expect(worstError(1, (random) => [Math.exp(random.uniform(-1, 1) ** 5 * 705)], Math.log)).toBeLessThanOrEqual(1);
  });

  test("pow is within 2 + 3 |y ln x| ulps, or y for a whole power", () => {
    const fractional = (random) => [Math.exp(random.uniform(-5, 5)), random.uniform(-12, 12)];
    expect(worstError(2, fractional, Math.pow, (x, y) => 2 + 3 * Math.abs(y * Math.log(x)))).toBeLessThanOrEqual(1);
    const whole = (random) => [random.uniform(-3, 3), 1 + random.index(32)];
    expect(worstError(2, whole, Math.pow, (_, y) => y)).toBeLessThanOrEqual(1);
  });

  test("special values follow JavaScript, and never change the neighbouring lane", () => {
    const [exp, log, pow] = run([1.7, 1.7], [2.3, 2.3]).map(([value]) => value);
    for (const x of [0, -0, -1, -800, 800, 5e-324, Infinity, -Infinity, Number.NaN]) {
      for (const y of [0, 1, -1, 0.5, -33, Number.NaN]) {
        const [exps, logs, pows] = run([1.7, x], [2.3, y]);
        expect([exps[0], logs[0], pows[0]]).toEqual([exp, log, pow]);
        const expected = [Math.exp(x), Math.log(x), x ** y];
        for (const [i, value] of [exps[1], logs[1], pows[1]].entries()) {
          if (expected[i] !== 0 && Number.isFinite(expected[i])) expect(value / expected[i]).toBeCloseTo(1, 12);
          else expect(value).toBe(expected[i]);
        }
      }
    }
  });
});
