import type { Content } from "../io/atomic.js";
import { jsonPieces } from "../io/json.js";
import type { Table } from "../io/table.js";
import type { Model } from "../model/model.js";
import type { ResultHeader } from "../model/record.js";
import type { Figure } from "../plot/figure.js";
import type { RunOptions } from "../sweep/run.js";
import type { CliCommand, Described } from "./command.js";
import { declareFlags, type Flags, type FlagValues, readFlags } from "./flags.js";
import { declareModel, type Feature, MODEL_ARGUMENT, type ModelInputs, readModelInputs } from "./model-options.js";
import {
  checkOutputs,
  deliver,
  type MaybePromise,
  outputFlags,
  PICTURE_EXTENSIONS,
  type Presentation,
  picture,
} from "./outputs.js";

export type NoFlags = Record<never, never>;

export interface Context<F extends Flags, G extends Flags = NoFlags> extends Omit<ModelInputs, "workers" | "files"> {
  /** The arguments after the model. */
  readonly args: readonly string[];
  readonly flags: FlagValues<F>;
  readonly figureFlags: FlagValues<G>;
  /** `workers`, `signal` and `onProgress`, to spread into options. Empty unless the command uses `workers`. */
  readonly pool: RunOptions;
}

/** All but `run` see only the result, which may have been read back from a file by `plot`. */
export interface ModelCommand<F extends Flags, G extends Flags, Result> extends Described {
  /** The name and the help text of each argument after the model. */
  readonly args?: Readonly<Record<string, string>>;
  readonly flags?: F;
  /** Flags that only choose how the result is drawn. `plot` takes them too. */
  readonly figureFlags?: G;
  readonly uses?: readonly Feature[];
  /** Written when there is no -o. */
  defaultOutput?(model: Model): string;
  run(context: Context<F, G>): MaybePromise<Result>;
  summary(result: Result): string;
  /** For CSV and Arrow. Pass the result's own `Float64Array`s, and Arrow will hold them only once. */
  table?(result: Result): Table;
  /** For SVG and PNG. Load src/plot in here with `import()`, so that other runs do not pay for it. */
  figure?(result: Result, flags: FlagValues<G>): MaybePromise<Figure>;
  /** Further kinds of file, by extension such as `.html`. */
  readonly formats?: Readonly<Record<string, (result: Result) => MaybePromise<Content>>>;
  warnings?(result: Result): readonly string[];
  /** Why the computation failed, if it did. The result is still written, and the exit code is 1. */
  failure?(result: Result): string | undefined;
}

export function modelCommand<Result extends ResultHeader, F extends Flags = NoFlags, G extends Flags = NoFlags>(
  definition: ModelCommand<F, G, Result>,
): CliCommand {
  const { description, examples, uses = [], table, figure, formats = {} } = definition;
  const extensions = [
    ...Object.keys(formats),
    ...(table ? [".csv", ".json", ".arrow"] : [".json"]),
    ...(figure ? PICTURE_EXTENSIONS : []),
  ];
  const output = outputFlags(extensions);

  const present = (result: Result, figureFlags: FlagValues<G>): Presentation => ({
    summary: () => definition.summary(result),
    warnings: definition.warnings?.(result) ?? [],
    failure: definition.failure?.(result),
    async content(extension) {
      if (extension === ".json") return jsonPieces(result);
      if (table && extension === ".csv") return (await import("../io/csv.js")).csvLines([table(result)]);
      if (table && extension === ".arrow")
        return (await import("../io/arrow-result.js")).resultArrow(result, table(result));
      if (figure && PICTURE_EXTENSIONS.includes(extension)) return picture(figure(result, figureFlags), extension);
      return formats[extension](result);
    },
  });

  return {
    description,
    examples,
    presenter: {
      extensions,
      figureFlags: definition.figureFlags,
      present: (stored, texts) => present(stored as Result, readFlags(definition.figureFlags, texts)),
    },
    configure(command) {
      command.argument(...MODEL_ARGUMENT);
      for (const [name, help] of Object.entries(definition.args ?? {})) command.argument(`<${name}>`, help);
      declareFlags(command, "Options:", definition.flags);
      declareFlags(command, "Pictures:", definition.figureFlags);
      declareModel(command, uses);
      declareFlags(command, "Output:", output);
      command.action(async () => {
        const { workers, files, ...inputs } = await readModelInputs(command, uses);
        const flags = readFlags(definition.flags, command.opts());
        const figureFlags = readFlags(definition.figureFlags, command.opts());
        const { json, output: given } = readFlags(output, command.opts());
        const paths = given ?? (definition.defaultOutput && !json ? [definition.defaultOutput(inputs.model)] : []);
        checkOutputs(paths, extensions, files);
        const run = async (pool: RunOptions): Promise<Result> =>
          definition.run({ ...inputs, args: command.args.slice(1), flags, figureFlags, pool });
        const result = uses.includes("workers")
          ? await (await import("./progress.js")).supervise((supervision) => run({ workers, ...supervision }))
          : await run({});
        await deliver(present(result, figureFlags), { json, output: paths });
      });
    },
  };
}
