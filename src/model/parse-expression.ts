import { ModelError, type Place } from "./errors.js";
import { MODEL_LIMITS } from "./limits.js";
import type { Operator } from "./operators.js";
import type { Name, Syntax } from "./syntax.js";
import type { Token } from "./tokens.js";

const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];

/** Recursive descent over a list of tokens whose last one is an `end`. */
export class ExpressionParser {
  protected position = 0;
  private depth = 0;

  constructor(protected readonly tokens: readonly Token[]) {}

  expression(): Syntax {
    return this.nested(() => this.chain({ or: "or" }, () => this.chain({ and: "and" }, () => this.negation())));
  }

  /** Fails unless the statement is over, naming the likely slip. */
  finish(): void {
    const token = this.peek();
    if (token.kind === "end") this.position++;
    else if (token.value === ")") throw new ModelError(`"${token.place.text}" closes no bracket`, token.place);
    else throw this.unexpected("an operator or the end of the line");
  }

  protected peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  protected accept(symbol: string): boolean {
    const found = this.peek().kind === "symbol" && this.peek().value === symbol;
    if (found) this.position++;
    return found;
  }

  protected expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(`"${symbol}"`);
  }

  protected name(): Name {
    const { kind, value, place } = this.peek();
    if (kind !== "name") throw this.unexpected("a name");
    this.position++;
    return { name: value, place };
  }

  protected unexpected(wanted: string): ModelError {
    const { kind, place } = this.peek();
    const found = kind === "end" ? "the end of the line" : `"${place.text}"`;
    return new ModelError(`expected ${wanted}, found ${found}${this.hint()}`, place);
  }

  private hint(): string {
    const [previous, next] = [this.tokens[this.position - 1], this.peek()];
    if (!previous || previous.kind === "end") return "";
    if (previous.value === "," && next.kind === "number") return "; decimals take a point, not a comma";
    const isValue = (token: Token, bracket: string): boolean =>
      token.kind === "name" || token.kind === "number" || token.value === bracket;
    return isValue(previous, ")") && isValue(next, "(") ? '; a product needs "*" and a list needs ","' : "";
  }

  private nested(parse: () => Syntax): Syntax {
    if (++this.depth > MODEL_LIMITS.nesting) {
      throw new ModelError(`nested more than ${MODEL_LIMITS.nesting} deep, which is the limit`, this.peek().place);
    }
    const result = parse();
    this.depth--;
    return result;
  }

  /** The text from a place to the last token read, as far as it is on one line. */
  private since(start: Place): Place {
    const last = this.tokens[this.position - 1].place;
    const to = last.line === start.line ? last.offset + last.text.length : undefined;
    return { ...start, text: start.lineText.slice(start.offset, to) };
  }

  private chain(operators: Readonly<Record<string, Operator>>, operand: () => Syntax): Syntax {
    const { place } = this.peek();
    const args = [operand()];
    const ops: Operator[] = [];
    while (this.peek().kind === "symbol" && Object.hasOwn(operators, this.peek().value)) {
      ops.push(operators[this.tokens[this.position++].value]);
      args.push(operand());
    }
    return ops.length === 0 ? args[0] : { kind: "chain", ops, args, place: this.since(place) };
  }

  private negation(): Syntax {
    const { place } = this.peek();
    if (!this.accept("not")) return this.comparison();
    return { kind: "apply", op: "not", args: [this.nested(() => this.negation())], place: this.since(place) };
  }

  /** `a < b < c` means `a < b and b < c`, as on paper. */
  private comparison(): Syntax {
    const start = this.peek().place;
    const tests: Syntax[] = [];
    let left = this.sum();
    while (COMPARISONS.includes(this.peek().value)) {
      const { value: symbol, place } = this.tokens[this.position++];
      const right = this.sum();
      tests.push(compare(symbol, left, right, place));
      left = right;
    }
    if (tests.length === 0) return left;
    return { kind: "chain", ops: tests.slice(1).map(() => "and"), args: tests, place: this.since(start) };
  }

  private sum(): Syntax {
    return this.chain({ "+": "add", "-": "sub" }, () => this.chain({ "*": "mul", "/": "div" }, () => this.signed()));
  }

  private signed(): Syntax {
    const { place } = this.peek();
    const operand = (): Syntax => this.nested(() => this.signed());
    if (this.accept("+")) return operand();
    if (this.accept("-")) return { kind: "apply", op: "neg", args: [operand()], place: this.since(place) };
    if (this.accept("√")) return { kind: "apply", op: "sqrt", args: [operand()], place: this.since(place) };
    const base = this.primary();
    return this.accept("^") ? { kind: "apply", op: "pow", args: [base, operand()], place: this.since(place) } : base;
  }

  private primary(): Syntax {
    const { kind, value, place } = this.peek();
    if (kind === "number") {
      this.position++;
      if (!Number.isFinite(Number(value))) throw new ModelError(`the number ${value} is too large`, place);
      return { kind: "number", value: Number(value), place };
    }
    if (this.accept("(")) {
      const inner = this.expression();
      this.close(place);
      return inner;
    }
    if (kind !== "name") throw this.unexpected("a value");
    this.position++;
    if (this.accept("'")) throw this.derivativeOnTheRight(value, place);
    const bracket = this.peek().place;
    if (!this.accept("(")) return { kind: "name", name: value, place };
    const args = [this.expression()];
    while (this.accept(",")) args.push(this.expression());
    this.close(bracket);
    return { kind: "call", name: value, args, place: this.since(place) };
  }

  private close(bracket: Place): void {
    if (this.peek().kind === "end") throw new ModelError(`"${bracket.text}" is never closed`, bracket);
    this.expect(")");
  }

  private derivativeOnTheRight(name: string, start: Place): ModelError {
    const reason =
      this.peek().value === "="
        ? `the line before ${name}' is unfinished: it ends in an operator, a comma or an open bracket`
        : `neutral equations are not supported: the derivative ${name}' cannot stand on the right-hand side`;
    return new ModelError(reason, this.since(start));
  }
}

function compare(symbol: string, left: Syntax, right: Syntax, place: Place): Syntax {
  if (symbol === "!=") return { kind: "apply", op: "not", args: [compare("==", left, right, place)], place };
  if (symbol === "==") return { kind: "apply", op: "eq", args: [left, right], place };
  const args = symbol.startsWith("<") ? [left, right] : [right, left];
  return { kind: "apply", op: symbol.endsWith("=") ? "le" : "lt", args, place };
}
