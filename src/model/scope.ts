// Turns syntax into expression graphs by looking names up.
import { ModelError, type Place } from "./errors.js";
import { apply, constant, DUMMY, delayed, type Expr, isConstant, TIME } from "./expression.js";
import { CONSTANTS, FUNCTIONS } from "./functions.js";
import { contains, nodesOf, rewrite, varies } from "./graph.js";
import { MODEL_LIMITS } from "./limits.js";
import { canonical, namesOf, suggestName } from "./names.js";
import type { Name, Syntax } from "./syntax.js";

type Call = Extract<Syntax, { kind: "call" }>;

/** An expression as it was at another time: `t` becomes that time, and states are read there. */
export function atTime(roots: readonly Expr[], time: Expr, place: Place): Expr[] {
  return rewrite(roots, (node) => {
    if (node.op === "time") return time;
    return node.op === "state" ? delayed(node.index, time, place) : undefined;
  });
}

export class Scope {
  private readonly entries = new Map<string, { name: string; value: Expr }>();
  private dummy: string | undefined;
  private copiedNodes = 0;

  define(name: string, value: Expr): void {
    this.entries.set(canonical(name), { name, value });
  }

  find(name: string): Expr | undefined {
    return this.entries.get(canonical(name))?.value;
  }

  resolve(syntax: Syntax): Expr {
    switch (syntax.kind) {
      case "number":
        return constant(syntax.value);
      case "name":
        return this.lookUp(syntax);
      case "call":
        return this.call(syntax);
      case "apply": {
        const args = syntax.args.map((arg) => this.resolve(arg));
        return syntax.op === "pow" && isConstant(args[0], Math.E) ? apply("exp", args[1]) : apply(syntax.op, ...args);
      }
      case "chain":
        return syntax.args.map((arg) => this.resolve(arg)).reduce((a, b, i) => apply(syntax.ops[i - 1], a, b));
    }
  }

  private lookUp({ name, place }: Name): Expr {
    const key = canonical(name);
    if (key === this.dummy) return DUMMY;
    const found = this.find(key) ?? (key === "t" ? TIME : CONSTANTS.get(key));
    if (found) return found;
    const help = this.suggest(name, CONSTANTS.keys());
    if (!help && FUNCTIONS.has(key)) {
      throw new ModelError(`"${name}" is not declared; as a function it needs brackets: ${name}(…)`, place);
    }
    throw new ModelError(`unknown name "${name}"${help}`, place);
  }

  private suggest(name: string, builtIn: Iterable<string>): string {
    return suggestName(name, [...namesOf([...this.entries.values()]), ...builtIn]);
  }

  private call(call: Call): Expr {
    const { name, args, place } = call;
    const own = this.find(name);
    if (own) return this.pastValue(own, call);
    if (canonical(name) === "integral") return this.integral(call);
    const builtIn = FUNCTIONS.get(canonical(name));
    if (!builtIn) {
      const help = this.suggest(name, [...FUNCTIONS.keys(), "integral"]);
      throw new ModelError(`unknown function or state "${name}"${help}`, place);
    }
    const [least, most] = builtIn.arity;
    if (args.length < least || args.length > most) {
      const wanted = `${most > least ? "at least " : ""}${least} argument${least === 1 ? "" : "s"}`;
      throw new ModelError(`${name} takes ${wanted}, not ${args.length}`, place);
    }
    return builtIn.build(args.map((arg) => this.resolve(arg)));
  }

  private pastValue(value: Expr, { name, args, place }: Call): Expr {
    if (args.length !== 1) throw new ModelError(`${name}(…) takes one argument, a time`, place);
    const time = this.resolve(args[0]);
    // A parameter may follow a table, so beta(t - tau) has a meaning; beta(S + I) is a product without its sign.
    if (!contains([value], varies) && !contains([time], (node) => node.op === "time")) {
      throw new ModelError(`"${name}" is a constant; for a product write ${name}*(…)`, place);
    }
    if (contains([time], (node) => node.op === "dummy")) this.refuseInnerIntegral(value, place);
    this.copiedNodes += nodesOf([value]).length;
    if (this.copiedNodes > MODEL_LIMITS.operations) {
      throw new ModelError(`the model has more than ${MODEL_LIMITS.operations} operations, which is the limit`, place);
    }
    return atTime([value], time, place)[0];
  }

  private integral({ args, place }: Call): Expr {
    const [body, variable, lower, upper] = args;
    if (args.length !== 4 || variable.kind !== "name") {
      throw new ModelError(
        "integral takes an integrand, a variable and two limits: integral(x(t - s), s, 0, 1)",
        place,
      );
    }
    if (this.dummy !== undefined) throw new ModelError(NESTED_INTEGRAL, place);
    if (this.find(variable.name) || canonical(variable.name) === "t") {
      throw new ModelError(`"${variable.name}" is taken; give the integration variable another name`, variable.place);
    }
    const limits = [this.resolve(lower), this.resolve(upper)];
    this.dummy = canonical(variable.name);
    const integrand = this.resolve(body);
    this.dummy = undefined;
    this.refuseInnerIntegral(integrand, place);
    return { op: "integral", place, args: [integrand, ...limits] };
  }

  private refuseInnerIntegral(value: Expr, place: Place): void {
    if (contains([value], (node) => node.op === "integral")) throw new ModelError(NESTED_INTEGRAL, place);
  }
}

const NESTED_INTEGRAL = "an integral inside an integral is not supported";
