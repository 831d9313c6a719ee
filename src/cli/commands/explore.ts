import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { loadModel } from "../../io/model-file.js";
import { InputError } from "../../model/errors.js";
import { checkNumber } from "../../model/options.js";
import { builtInModel } from "../../model/parse.js";
import { parseNumber } from "../../sweep/number-text.js";
import type { CliCommand } from "../command.js";
import { serveSite, USUAL_PORT } from "../explorer-server.js";
import { PAGE, type Site, siteFor, writeSite } from "../explorer-site.js";
import { declareFlags, flag, readFlags } from "../flags.js";
import { interruptibly, note, printLine } from "../terminal.js";

const FIRST_MODEL = "seiqrv";

const FLAGS = {
  port: flag.single("number", `the port to serve on; 0 for any (default: ${USUAL_PORT} if it is free)`, (text, name) =>
    checkNumber(name, parseNumber(text, name), { integer: true, min: 0, max: 65535 }),
  ),
  static: flag.text("folder", "write the page as static files, and do not serve it"),
  set: flag.values("change parameters"),
  init: flag.values("change start values"),
};

async function serveUntilInterrupted(site: Site, wantedPort: number | undefined, signal: AbortSignal): Promise<void> {
  const server = await serveSite(site, wantedPort);
  try {
    const { address, port } = server.address() as AddressInfo;
    await printLine(`http://${address}:${port}/`);
    note("Open that address in a browser on this machine. Ctrl-C stops the server.");
    if (!signal.aborted) await once(signal, "abort");
  } finally {
    server.close().closeAllConnections();
  }
}

export default {
  description: "Explore a model in the browser: an editor, sliders, live plots and a stability map",
  examples: ["explore", "explore my-model.dde --set tau=5", "explore mackey-glass --static site"],
  configure(command) {
    command.argument("[model]", `a .dde file, or the name of a built-in model (default: ${FIRST_MODEL})`);
    declareFlags(command, "Options:", FLAGS);
    command.action(async (given: string | undefined) => {
      const { port, static: folder, ...values } = readFlags(FLAGS, command.opts());
      if (folder !== undefined && port !== undefined) throw new InputError("--static does not go with --port");
      const model = given === undefined ? builtInModel(FIRST_MODEL, values) : loadModel(given, values);
      // Links and static pages get shared, and should not tell where the file is kept.
      const site = siteFor({ ...model, name: basename(model.name) });
      if (folder === undefined) return interruptibly((signal) => serveUntilInterrupted(site, port, signal));
      await writeSite(site, folder);
      note(`wrote ${join(folder, PAGE)}`);
    });
  },
} satisfies CliCommand;
