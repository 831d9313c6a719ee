// A model's equations as MathML, which browsers typeset with no script.
import type { Model } from "../model/model.js";
import type { Operator } from "../model/operators.js";
import { StatementParser } from "../model/parse-statements.js";
import type { Syntax } from "../model/syntax.js";
import { tokenize } from "../model/tokens.js";
import { typeset } from "../plot/text.js";
import { type Content, html, type Markup } from "./markup.js";

/** How tightly each operator binds, and its sign. */
const OPERATORS: Partial<Record<Operator, readonly [number, string]>> = {
  or: [1, "∨"],
  and: [2, "∧"],
  not: [3, "¬"],
  lt: [4, "<"],
  le: [4, "≤"],
  eq: [4, "="],
  add: [5, "+"],
  sub: [5, "−"],
  neg: [6, "−"],
  mul: [7, "⋅"],
  div: [7, "/"],
  pow: [8, ""],
};
const [SUM, SIGNED, PRODUCT, ATOM] = [5, 6, 7, 9];

/** One line for each computed parameter, each `let` and each state. */
export function equations(model: Model): Markup[] {
  const syntax = new StatementParser(tokenize(model.source, model.name)).model();
  const line = (left: Content, value: Syntax): Markup =>
    html`<div class="equation"><math displaystyle="true">${left}<mo>=</mo>${formula(value, 0)}</math></div>`;
  const computed = syntax.param.filter(({ name }) => {
    return (
      model.definitions.some((definition) => definition.name === name) && !Object.hasOwn(model.values.tables, name)
    );
  });
  return [
    ...[...computed, ...syntax.let].map(({ name, value }) => line(symbol(name), value)),
    ...syntax.equations.map(({ name, value }) => line(symbol(`${name}′`), value)),
  ];
}

const symbol = (name: string): Markup => html`<mi>${name}</mi>`;

const bracketed = (inner: Content): Markup =>
  html`<mrow><mo stretchy="false">(</mo><mrow>${inner}</mrow><mo stretchy="false">)</mo></mrow>`;

function bindingOf(node: Syntax): number {
  // A number such as 2×10⁻⁴ is read as a product.
  if (node.kind === "number") return /^[\d.]+$/.test(typeset(node.value, 15)) ? ATOM : PRODUCT;
  if (node.kind === "chain" && node.ops.length === 0) return bindingOf(node.args[0]);
  if (node.kind !== "chain" && node.kind !== "apply") return ATOM;
  return OPERATORS[node.kind === "chain" ? node.ops[0] : node.op]?.[0] ?? ATOM;
}

/** In brackets if it binds less tightly than `needed`. */
function formula(node: Syntax, needed: number): Markup {
  const inner = unbracketed(node, bindingOf(node));
  return bindingOf(node) < needed ? bracketed(inner) : html`<mrow>${inner}</mrow>`;
}

function unbracketed(node: Syntax, binding: number): Content {
  const sign = (op: Operator): Markup => html`<mo>${OPERATORS[op]?.[1] ?? op}</mo>`;
  switch (node.kind) {
    case "number":
      return html`<mn>${typeset(node.value, 15)}</mn>`;
    case "name":
      return symbol(node.name);
    case "call":
      return [
        symbol(node.name),
        bracketed(node.args.map((arg, i) => [i > 0 ? html`<mo>,</mo>` : [], formula(arg, 0)])),
      ];
    case "chain": {
      const { ops, args } = node;
      if (ops.length === 0) return formula(args[0], 0);
      if (ops.at(-1) === "div") {
        const numerator: Syntax = { ...node, ops: ops.slice(0, -1), args: args.slice(0, -1) };
        if (!numerator.ops.includes("div"))
          return html`<mfrac>${formula(numerator, 0)}${formula(args[args.length - 1], 0)}</mfrac>`;
      }
      // A leading minus sign needs no brackets; a later one does.
      const first = formula(args[0], Math.min(binding, SIGNED));
      return [first, ops.map((op, i) => [sign(op), formula(args[i + 1], binding === SUM ? PRODUCT : binding + 1)])];
    }
    case "apply": {
      const [a, b] = node.args;
      if (node.op === "sqrt") return html`<msqrt>${formula(a, 0)}</msqrt>`;
      if (node.op === "pow") return html`<msup>${formula(a, ATOM)}${formula(b, 0)}</msup>`;
      return b
        ? [formula(a, binding + 1), sign(node.op), formula(b, binding + 1)]
        : [sign(node.op), formula(a, PRODUCT)];
    }
  }
}
