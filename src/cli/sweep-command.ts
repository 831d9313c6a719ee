import type { Command } from "commander";
import { describeSweep, WHOLE } from "../io/checkpoint-description.js";
import { gridJson, gridTables } from "../io/grid-result.js";
import { InputError } from "../model/errors.js";
import type { Model } from "../model/model.js";
import type { ResultHeader } from "../model/record.js";
import type { Figure } from "../plot/figure.js";
import type { ColumnSpecs } from "../sweep/columns.js";
import type { GridOptions } from "../sweep/grid.js";
import { type GridResult, type GridSweep, type GridView, gather } from "../sweep/grid-sweep.js";
import type { CliCommand, Described } from "./command.js";
import { declareFlags, type Flags, type FlagValues, flag, flagWords, readFlags } from "./flags.js";
import type { NoFlags } from "./model-command.js";
import {
  declareModel,
  type Feature,
  MODEL_ARGUMENT,
  type ModelInputs,
  modelFlags,
  readModelInputs,
} from "./model-options.js";
import {
  checkOutputs,
  deliver,
  type MaybePromise,
  outputFlags,
  PICTURE_EXTENSIONS,
  type Presentation,
  picture,
} from "./outputs.js";
import { SLURM_FLAGS, submitToSlurm } from "./slurm.js";
import { CHECKPOINT_FLAGS, runShard, runWhole, SHARD_EXTENSION } from "./sweep-run.js";

export interface SweepContext<F extends Flags> {
  readonly model: Model;
  /** --x, --y and --axis, to spread into options. */
  readonly grid: GridOptions;
  readonly flags: FlagValues<F>;
  readonly tolerances: ModelInputs["tolerances"];
}

/** A command whose result is a grid sweep. It gets axes, checkpoints, shards, Slurm and every output format. */
export interface SweepCommand<F extends Flags, G extends Flags, Header extends ResultHeader, Specs extends ColumnSpecs>
  extends Described {
  readonly flags?: F;
  /** Flags that only choose how the result is drawn. `plot` and `merge` take them too. */
  readonly figureFlags?: G;
  readonly uses?: readonly Feature[];
  /** Checks the input and compiles; computes nothing. */
  plan(context: SweepContext<F>): GridSweep<Header, Specs>;
  /** See `countBy`. */
  summary(view: GridView<Header, Specs>): string;
  warnings?(view: GridView<Header, Specs>): readonly string[];
  /** A grid with far more points than a picture has pixels is thinned first. */
  figure(result: GridResult<Header, Specs>, flags: FlagValues<G>): MaybePromise<Figure>;
}

const GRID_FLAGS = {
  x: flag.required(flag.text("axis", "the first axis: name=lo:hi:count, with :log for log spacing, or name=v1,v2,v3")),
  y: flag.text("axis", "the second axis"),
  axis: flag.repeated("axis", "a further axis; repeatable", String),
};

const EXTENSIONS = [".csv", ".json", ".arrow", ...PICTURE_EXTENSIONS];
const OUTPUT_FLAGS = outputFlags(EXTENSIONS);
const MAX_PICTURE_POINTS = 1_200_000;

export function sweepCommand<
  Header extends ResultHeader,
  Specs extends ColumnSpecs,
  F extends Flags = NoFlags,
  G extends Flags = NoFlags,
>(definition: SweepCommand<F, G, Header, Specs>): CliCommand {
  const { description, examples } = definition;
  const uses: Feature[] = ["workers", ...(definition.uses ?? [])];

  const present = (untyped: GridView, figureFlags: FlagValues<G>): Presentation => {
    const view = untyped as GridView<Header, Specs>;
    return {
      summary: () => definition.summary(view),
      warnings: definition.warnings?.(view) ?? [],
      async content(extension) {
        if (extension === ".json") return gridJson(untyped);
        if (extension === ".csv") return (await import("../io/csv.js")).csvLines(gridTables(untyped));
        if (extension === ".arrow") return (await import("../io/arrow-result.js")).gridArrow(untyped);
        return picture(definition.figure(gather(view, MAX_PICTURE_POINTS), figureFlags), extension);
      },
    };
  };

  const run = async (command: Command): Promise<void> => {
    const texts = command.opts();
    const { model, tolerances, workers, files } = await readModelInputs(command, uses);
    const grid = readFlags(GRID_FLAGS, texts);
    const flags = readFlags(definition.flags, texts);
    const figureFlags = readFlags(definition.figureFlags, texts);
    const destination = readFlags(OUTPUT_FLAGS, texts);
    const { shard, ...checkpointing } = readFlags(CHECKPOINT_FLAGS, texts);
    const slurm = readFlags(SLURM_FLAGS, texts);
    const outputs = destination.output ?? [];
    checkOutputs(outputs, shard ? [...EXTENSIONS, SHARD_EXTENSION] : EXTENSIONS, files);
    const sweep = definition.plan({ model, grid, flags, tolerances }) as unknown as GridSweep<
      ResultHeader,
      ColumnSpecs
    >;
    if (Object.keys(slurm).length > 0) {
      if (shard || checkpointing.checkpoint || destination.json)
        throw new InputError("--slurm does not go with --shard, --checkpoint or --json");
      const sweepWords = flagWords({ ...GRID_FLAGS, ...definition.flags, ...modelFlags(uses) }, texts);
      return submitToSlurm(slurm, {
        description: describeSweep(sweep, WHOLE),
        sweepWords,
        modelWord: command.args[0],
        figureWords: flagWords(definition.figureFlags, texts),
        outputs,
        workers,
      });
    }
    const options = { ...checkpointing, outputs, workers };
    if (shard) return runShard(sweep, shard, options, destination.json);
    await runWhole(sweep, options, (view) => deliver(present(view, figureFlags), destination));
  };

  return {
    description,
    examples,
    presenter: {
      extensions: EXTENSIONS,
      figureFlags: definition.figureFlags,
      present: (stored, texts) => present(stored as GridView, readFlags(definition.figureFlags, texts)),
    },
    configure(command) {
      command.argument(...MODEL_ARGUMENT);
      declareFlags(command, "Options:", { ...GRID_FLAGS, ...definition.flags });
      declareFlags(command, "Pictures:", definition.figureFlags);
      declareModel(command, uses);
      declareFlags(command, "Output:", OUTPUT_FLAGS);
      declareFlags(command, "Long sweeps:", { ...CHECKPOINT_FLAGS, ...SLURM_FLAGS });
      command.action(() => run(command));
    },
  };
}
