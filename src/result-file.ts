// Results in files, for the library. Tables and pictures are those of the commands, and load only when they are used.
import { InputError } from "./model/errors.js";
import type { ResultHeader } from "./model/record.js";

/** Writes any operation's result as `-o` would: by the extension of `path`, and whole or not at all. */
export async function writeResult(path: string, result: ResultHeader): Promise<void> {
  const [{ loadCommand }, { checkOutputs, extensionOf }, { writeAtomically }, { asStored }] = await Promise.all([
    import("./cli/command.js"),
    import("./cli/outputs.js"),
    import("./io/atomic.js"),
    import("./io/stored-result.js"),
  ]);
  const presenter = (await loadCommand(result?.command))?.presenter;
  if (!presenter) throw new InputError("writeResult takes a path, and then the result of an operation");
  checkOutputs([path], presenter.extensions, []);
  await writeAtomically(path, await presenter.present(asStored(result), {}).content(extensionOf(path)));
}

/** Reads JSON, Arrow or a finished checkpoint, and gives the result as its operation returned it. */
export async function readResult<Result extends ResultHeader = ResultHeader>(path: string): Promise<Result> {
  const [{ isGridView, readStoredResult }, { gather }] = await Promise.all([
    import("./io/stored-result.js"),
    import("./sweep/grid-sweep.js"),
  ]);
  const stored = await readStoredResult(path);
  return (isGridView(stored) ? gather(stored) : stored) as Result;
}
