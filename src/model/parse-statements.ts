import { didYouMean, ModelError } from "./errors.js";
import { ExpressionParser } from "./parse-expression.js";
import type { Binding, EventKind, ModelSyntax, Name } from "./syntax.js";

const BINDING_KEYWORDS = ["param", "let", "init", "history", "infection"] as const;
const LIST_KEYWORDS = ["nonnegative", "infected"] as const;
const EVENT_KEYWORDS: readonly EventKind[] = ["at", "every", "when"];

export class StatementParser extends ExpressionParser {
  private readonly syntax: ModelSyntax = {
    equations: [],
    param: [],
    let: [],
    init: [],
    history: [],
    infection: [],
    nonnegative: [],
    infected: [],
    events: [],
  };

  model(): ModelSyntax {
    while (this.position < this.tokens.length) {
      this.statement();
      this.finish();
    }
    return this.syntax;
  }

  private statement(): void {
    if (this.peek().kind !== "name") throw this.unexpected("a statement, such as param a = 1 or x' = -a*x");
    const head = this.name();
    const keywordIn = <T extends string>(keywords: readonly T[]): T | undefined =>
      this.peek().value === "'" ? undefined : keywords.find((keyword) => keyword === head.name);
    const [binding, list, event] = [keywordIn(BINDING_KEYWORDS), keywordIn(LIST_KEYWORDS), keywordIn(EVENT_KEYWORDS)];
    if (binding) this.list(this.syntax[binding], () => this.binding());
    else if (list) this.list(this.syntax[list], () => this.name());
    else if (event) {
      const trigger = this.expression();
      this.expect(":");
      const assignments = this.list([], () => this.binding());
      this.syntax.events.push({ kind: event, trigger, assignments, place: head.place });
    } else this.syntax.equations.push(this.valueFor(this.differentiatedState(head)));
  }

  private list<T>(items: T[], item: () => T): T[] {
    do items.push(item());
    while (this.accept(","));
    return items;
  }

  private binding(): Binding {
    return this.valueFor(this.name());
  }

  private valueFor(name: Name): Binding {
    this.skipTimeArgument();
    this.expect("=");
    return { ...name, value: this.expression() };
  }

  /** Papers write `x'(t) =` and `history x(t) =`. */
  private skipTimeArgument(): void {
    if (this.peek().value === "(" && this.peek(1).value === "t" && this.peek(2).value === ")") this.position += 3;
  }

  private differentiatedState(head: Name): Name {
    if (this.accept("'")) {
      if (this.peek().value !== "'") return head;
      throw new ModelError(`write a second derivative as two equations: ${head.name}' = v and v' = …`, head.place);
    }
    this.skipTimeArgument();
    if (/^d./u.test(head.name) && this.peek().value === "/" && this.peek(1).value === "dt") {
      this.position += 2;
      return { name: head.name.slice(1), place: head.place };
    }
    const { name, place } = head;
    if (this.peek().value === "=") {
      throw new ModelError(`say what "${name}" is: param ${name} = …, let ${name} = … or ${name}' = …`, place);
    }
    const keywords = [...BINDING_KEYWORDS, ...LIST_KEYWORDS, ...EVENT_KEYWORDS];
    const meant = keywords.find((keyword) => name.startsWith(keyword)) ?? name;
    throw new ModelError(`unknown statement "${name}"${didYouMean(meant, keywords)}`, place);
  }
}
