// Opens a built-in model, and saves the one in the editor.
import { MODEL_SOURCES } from "../../generated/models.js";
import { encodeLink } from "../link.js";
import { freshState } from "../state.js";
import { clearBanner } from "./banner.js";
import { byId } from "./dom.js";
import { download, fileStem } from "./download.js";
import type { Workspace } from "./workspace.js";

export function mountModelMenu(workspace: Workspace): void {
  const examples = byId<HTMLSelectElement>("examples");
  examples.append(...[...MODEL_SOURCES.keys()].map((name) => new Option(name)));
  examples.addEventListener("change", async () => {
    const name = examples.value;
    const state = freshState({ name, source: MODEL_SOURCES.get(name) ?? "", set: {}, init: {} });
    // With a history entry for each, Back returns to the text that the example replaces.
    const [leaving, arriving] = await Promise.all([workspace.state, state].map(encodeLink));
    history.replaceState(null, "", leaving);
    history.pushState(null, "", arriving);
    clearBanner();
    workspace.load(state);
  });

  byId("save-model").addEventListener("click", () => {
    const { name, source } = workspace.state.model;
    download(new Blob([source], { type: "application/octet-stream" }), `${fileStem(name)}.dde`);
  });

  workspace.watch(() => {
    const { name, source } = workspace.state.model;
    document.title = `${name} · taumap`;
    byId("model-name").textContent = name;
    examples.value = MODEL_SOURCES.get(name) === source ? name : "";
  });
}
