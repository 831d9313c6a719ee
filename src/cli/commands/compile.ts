import { mkdirSync } from "node:fs";
import { join, parse } from "node:path";
import { compile } from "../../embedding/compile.js";
import { checkWritable, writeAtomically } from "../../io/atomic.js";
import { reasonOf } from "../../io/system-error.js";
import { InputError } from "../../model/errors.js";
import type { CliCommand } from "../command.js";
import { declareFlags, flag, readFlags } from "../flags.js";
import { alignColumns, counted } from "../format.js";
import { INTEGRATOR_FLAGS } from "../integrator-flags.js";
import { declareModel, MODEL_ARGUMENT, readModelInputs } from "../model-options.js";
import { note, print, printLine } from "../terminal.js";

const FLAGS = {
  observe: flag.list("expression,...", "sample these too, after the states", String),
  ...INTEGRATOR_FLAGS,
};

const OUTPUT_FLAGS = {
  json: flag.switch("print the manifest in place of the summary"),
  output: { ...flag.text("folder", "where the three files go (default: NAME-wasm, after the model)"), short: "o" },
};

export default {
  description: "Write a model as WebAssembly, to embed in another program",
  examples: ["compile mackey-glass -o compiled", "compile seiqr --rtol 1e-8 --observe matured"],
  configure(command) {
    command.argument(...MODEL_ARGUMENT);
    declareFlags(command, "Options:", FLAGS);
    declareModel(command, ["integration"]);
    declareFlags(command, "Output:", OUTPUT_FLAGS);
    command.action(async () => {
      const { model, tolerances } = await readModelInputs(command, ["integration"]);
      const { json, output: folder = `${parse(model.name).name}-wasm` } = readFlags(OUTPUT_FLAGS, command.opts());
      const compiled = compile(model, { ...readFlags(FLAGS, command.opts()), ...tolerances });
      const manifest = `${JSON.stringify(compiled.manifest, null, 2)}\n`;
      const contents = { "core.wasm": compiled.core, "model.wasm": compiled.model, "manifest.json": manifest };
      const files = Object.entries(contents).map(([name, content]) => ({ path: join(folder, name), content }));
      try {
        mkdirSync(folder, { recursive: true });
      } catch (error) {
        throw new InputError(`cannot make the folder ${folder}: ${reasonOf(error)}`);
      }
      for (const { path } of files) checkWritable(path);
      for (const { path, content } of files) await writeAtomically(path, content);
      const { scanRefusal } = compiled.manifest;
      if (scanRefusal !== null) note(`warning: the module can integrate, but has no stability scan: ${scanRefusal}`);
      if (json) return print(manifest);
      return printLine(
        alignColumns(files.map(({ path, content }) => [path, counted(Buffer.byteLength(content), "byte")])),
      );
    });
  },
} satisfies CliCommand;
