import { MODEL_SOURCES } from "../generated/models.js";
import { ModelBuilder } from "./build.js";
import { delayedTerms, dynamics } from "./delays.js";
import { didYouMean, InputError } from "./errors.js";
import { type Expr, parameter, state } from "./expression.js";
import { nodesOf, share } from "./graph.js";
import { MODEL_LIMITS } from "./limits.js";
import type { Model, ModelValues } from "./model.js";
import { findName } from "./names.js";
import { ExpressionParser } from "./parse-expression.js";
import { StatementParser } from "./parse-statements.js";
import { Scope } from "./scope.js";
import { tokenize } from "./tokens.js";

export interface ParseOptions extends ModelValues {
  /** What messages call the model, usually its file name. Default: `model`. */
  readonly name?: string;
}

/** Reads a model's text. Throws a `ModelError` for a fault in the text, and an `InputError` for one in the options. */
export function parseModel(source: string, { name = "model", ...values }: ParseOptions = {}): Model {
  const limit = (what: keyof typeof MODEL_LIMITS, count: number): void => {
    if (count > MODEL_LIMITS[what])
      throw new InputError(`${name} has ${count} ${what}; the limit is ${MODEL_LIMITS[what]}`);
  };
  limit("characters", source.length);
  const syntax = new StatementParser(tokenize(source, name)).model();
  if (syntax.equations.length === 0) throw new InputError(`${name} has no equation; write one such as x' = -x(t - 1)`);
  limit("states", syntax.equations.length);
  limit("parameters", syntax.param.length);
  limit("events", syntax.events.length);
  const model = new ModelBuilder(name, syntax, values).build(source);
  limit("operations", nodesOf(dynamics(model)).filter(({ args }) => args.length > 0).length);
  const roots = share(dynamics(model));
  limit("delays", new Set(delayedTerms(roots).map(({ args }) => args[0])).size);
  return model;
}

/** The same model with other parameter values, start values or tables. */
export function withValues(model: Model, { set = {}, init = {}, tables = {} }: ModelValues): Model {
  const keptTables = Object.entries(model.values.tables).filter(([name]) => findName(Object.keys(set), name) < 0);
  return parseModel(model.source, {
    name: model.name,
    set: { ...model.values.set, ...set },
    init: { ...model.values.init, ...init },
    tables: { ...Object.fromEntries(keptTables), ...tables },
  });
}

/** Reads an expression in a model's names, such as one to observe. `origin` stands for the file name in messages. */
export function parseExpression(model: Model, text: string, origin = "expression"): Expr {
  const tokens = text.length <= MODEL_LIMITS.characters ? tokenize(text, origin) : [];
  if (tokens.filter(({ kind }) => kind === "end").length !== 1)
    throw new InputError(`${origin}: expected one expression`);
  const parser = new ExpressionParser(tokens);
  const syntax = parser.expression();
  parser.finish();
  const scope = new Scope();
  for (const [index, { name }] of model.parameters.entries()) scope.define(name, parameter(index));
  for (const [index, { name }] of model.states.entries()) scope.define(name, state(index));
  for (const { name, value } of model.definitions) scope.define(name, value);
  return scope.resolve(syntax);
}

export function builtInModelNames(): string[] {
  return [...MODEL_SOURCES.keys()];
}

export function builtInModel(name: string, values: ModelValues = {}): Model {
  const source = MODEL_SOURCES.get(name);
  if (source !== undefined) return parseModel(source, { ...values, name });
  const help = didYouMean(name, MODEL_SOURCES.keys()) || `; there are ${builtInModelNames().join(", ")}`;
  throw new InputError(`there is no built-in model "${name}"${help}`);
}
