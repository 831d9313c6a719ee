// Assembles a model from its syntax and the user's changes to its values.
import { inDependencyOrder, namesIn } from "./definition-order.js";
import { InputError, ModelError } from "./errors.js";
import { evaluate } from "./evaluate.js";
import { constant, type Expr, parameter, state } from "./expression.js";
import { contains, readsState, rewrite, varies } from "./graph.js";
import type { Assignment, Definition, Model, ModelEvent, ModelValues, Parameter, State } from "./model.js";
import { canonical, namesOf, requireName, suggestName } from "./names.js";
import { Scope } from "./scope.js";
import type { Binding, EventSyntax, ModelSyntax, Name } from "./syntax.js";
import { tableExpression } from "./table.js";

export class ModelBuilder {
  private readonly scope = new Scope();
  private readonly parameters: Parameter[] = [];
  private readonly definitions: Definition[] = [];
  private readonly values: Required<ModelValues>;

  constructor(
    private readonly name: string,
    private readonly syntax: ModelSyntax,
    { set = {}, init = {}, tables = {} }: ModelValues,
  ) {
    this.values = {
      set: this.byDeclaredName(finite(set), syntax.param, "parameter"),
      init: this.byDeclaredName(finite(init), syntax.equations, "state"),
      tables: this.byDeclaredName(tables, syntax.param, "parameter"),
    };
  }

  build(source: string): Model {
    const { name, syntax, values, parameters, definitions } = this;
    const declared = [...syntax.param, ...syntax.let, ...syntax.equations];
    refuseRepeats(declared, "is declared twice");
    const time = declared.find((binding) => canonical(binding.name) === "t");
    if (time) throw new ModelError('"t" is the time, so it cannot be declared', time.place);
    for (const [index, equation] of syntax.equations.entries()) this.scope.define(equation.name, state(index));
    this.defineParametersAndLets(new Set(namesOf(declared).map(canonical)));
    const states = this.states();
    const events = syntax.events.map((event) => this.event(event));
    return { name, source, values, parameters, states, definitions, events };
  }

  private byDeclaredName<T>(given: Readonly<Record<string, T>>, declared: Name[], role: string): Record<string, T> {
    const names = namesOf(declared);
    const entries = Object.entries(given).map(([key, value]) => [
      names[requireName(names, key, role, this.name)],
      value,
    ]);
    return Object.assign(Object.create(null), Object.fromEntries(entries));
  }

  private defineParametersAndLets(declared: ReadonlySet<string>): void {
    const { set, tables } = this.values;
    const computed = new Set<Binding>();
    for (const binding of this.syntax.param) {
      const { name } = binding;
      if (name in tables) this.define(name, "parameter", tableExpression(name, tables[name]));
      else if (!(name in set) && namesIn(binding.value).some((used) => declared.has(used))) computed.add(binding);
      else {
        this.scope.define(name, parameter(this.parameters.length));
        this.parameters.push({ name, value: set[name] ?? this.numberFor(binding) });
      }
    }
    for (const binding of inDependencyOrder([...computed, ...this.syntax.let])) {
      const value = this.scope.resolve(binding.value);
      if (computed.has(binding) && contains([value], readsState)) throw notConstant(binding);
      this.define(binding.name, computed.has(binding) ? "parameter" : "let", value);
    }
  }

  private define(name: string, kind: Definition["kind"], value: Expr): void {
    this.scope.define(name, value);
    this.definitions.push({ name, kind, value });
  }

  private numberFor(binding: Binding): number {
    const expression = this.scope.resolve(binding.value);
    if (contains([expression], varies)) throw notConstant(binding);
    const [value] = evaluate([expression], {});
    if (Number.isFinite(value)) return value;
    throw new ModelError(`the parameter "${binding.name}" comes out as ${value}`, binding.value.place);
  }

  private stateNumber({ name, place }: Name): number {
    const index = this.syntax.equations.findIndex((equation) => canonical(equation.name) === canonical(name));
    if (index >= 0) return index;
    const help = suggestName(name, namesOf(this.syntax.equations));
    throw new ModelError(`"${name}" is not a state: there is no equation ${name}' = …${help}`, place);
  }

  private byState<T extends Name>(items: readonly T[]): Map<number, T> {
    return new Map(items.map((item) => [this.stateNumber(item), item]));
  }

  private states(): State[] {
    const { syntax } = this;
    const rates = syntax.equations.map(({ value }) => this.scope.resolve(value));
    for (const keyword of ["init", "history", "infection"] as const)
      refuseRepeats(syntax[keyword], `has a second ${keyword}`);
    const [nonnegative, infected] = [this.byState(syntax.nonnegative), this.byState(syntax.infected)];
    const infections = this.byState(syntax.infection);
    for (const [index, { name, place }] of infections) {
      if (!infected.has(index)) throw new ModelError(`"${name}" receives infections, so list it under infected`, place);
    }
    const { inits, histories } = this.startValues();
    return syntax.equations.map(({ name, place }, index) => {
      const infection = infections.get(index);
      return {
        name,
        place,
        rate: rates[index],
        init: inits.get(index) as Expr,
        history: histories.get(index),
        nonnegative: nonnegative.has(index),
        infected: infected.has(index),
        infection: infection && this.scope.resolve(infection.value),
      };
    });
  }

  /** A start value may use the others, as in `init S = N - I`; so may a history. */
  private startValues(): { inits: Map<number, Expr>; histories: Map<number, Expr> } {
    const [givenInits, givenHistories] = [this.byState(this.syntax.init), this.byState(this.syntax.history)];
    const inits = new Map<number, Expr>();
    const pending: Binding[] = [];
    for (const [index, { name, place }] of this.syntax.equations.entries()) {
      const binding = givenInits.get(index) ?? givenHistories.get(index);
      if (name in this.values.init) inits.set(index, constant(this.values.init[name]));
      else if (binding) pending.push(binding);
      else throw new ModelError(`"${name}" has no start value; add the line: init ${name} = …`, place);
    }
    for (const binding of inDependencyOrder(pending)) {
      inits.set(
        this.stateNumber(binding),
        this.withoutStates(binding, (index) => inits.get(index)),
      );
    }
    const histories = new Map<number, Expr>();
    for (const binding of inDependencyOrder(this.syntax.history)) {
      const earlier = (index: number): Expr | undefined => (givenHistories.has(index) ? histories : inits).get(index);
      histories.set(this.stateNumber(binding), this.withoutStates(binding, earlier));
    }
    return { inits, histories };
  }

  private withoutStates({ name, value }: Binding, known: (index: number) => Expr | undefined): Expr {
    const [result] = rewrite([this.scope.resolve(value)], (node) =>
      node.op === "state" ? known(node.index) : undefined,
    );
    if (!contains([result], (node) => readsState(node) || node.op === "integral")) return result;
    const reason = `the start value and history of "${name}" can use only parameters, t and other start values`;
    throw new ModelError(reason, value.place);
  }

  private event({ kind, trigger: syntax, assignments, place }: EventSyntax): ModelEvent {
    const trigger = this.scope.resolve(syntax);
    if (kind !== "when" && contains([trigger], varies)) {
      throw new ModelError(`"${kind}" needs a constant; for a condition use "when"`, syntax.place);
    }
    if (kind === "when" && !["lt", "le", "and", "or", "not"].includes(trigger.op)) {
      throw new ModelError('"when" needs a condition that can become true, with <, <=, > or >=', syntax.place);
    }
    refuseRepeats(assignments, "is assigned twice in one event");
    return { kind, trigger, assignments: assignments.map((binding) => this.assignment(binding)), place };
  }

  private assignment({ name, place, value }: Binding): Assignment {
    const target = this.scope.resolve({ kind: "name", name, place });
    const isDefinition = namesOf(this.definitions).map(canonical).includes(canonical(name));
    if (isDefinition || (target.op !== "state" && target.op !== "parameter")) {
      throw new ModelError(`an event can change a state or a plain parameter, and "${name}" is neither`, place);
    }
    return { target: target.op, index: target.index, value: this.scope.resolve(value) };
  }
}

function notConstant({ name, value }: Binding): ModelError {
  return new ModelError(`the parameter "${name}" must be a constant; use let for a value that changes`, value.place);
}

function finite(values: Readonly<Record<string, number>>): Readonly<Record<string, number>> {
  for (const [name, value] of Object.entries(values)) {
    if (!Number.isFinite(value)) throw new InputError(`the value for "${name}" must be a finite number, not ${value}`);
  }
  return values;
}

function refuseRepeats(items: readonly Name[], fault: string): void {
  const first = new Map<string, Name>();
  for (const item of items.toSorted((a, b) => a.place.line - b.place.line)) {
    const earlier = first.get(canonical(item.name));
    if (earlier)
      throw new ModelError(`"${item.name}" ${fault}; the first is on line ${earlier.place.line}`, item.place);
    first.set(canonical(item.name), item);
  }
}
