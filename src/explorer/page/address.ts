// Keeps the address a link to what the page shows, and loads the state from it.
import { decodeLink, encodeLink } from "../link.js";
import type { ExplorerState } from "../state.js";
import { clearBanner, showBanner } from "./banner.js";
import { byId, debounced } from "./dom.js";
import type { Workspace } from "./workspace.js";

/** Browsers refuse to change the address many times a second. */
const PAUSE_MILLISECONDS = 400;
const CONFIRMATION_MILLISECONDS = 2000;

/** Loads the address's state, or else `start`. */
export async function mountAddress(workspace: Workspace, start: ExplorerState): Promise<void> {
  // Until the user does something the address is left alone, so that a reload shows what the server now offers.
  let isTouched = false;
  const write = async (): Promise<void> => history.replaceState(null, "", await encodeLink(workspace.state));
  const read = async (): Promise<void> => {
    isTouched = false;
    clearBanner();
    try {
      workspace.load(location.hash ? await decodeLink(location.hash) : start);
    } catch (error) {
      showBanner(`This link cannot be opened: ${(error as Error).message}.`);
      if (workspace.state === start) workspace.load(start);
    }
  };

  for (const type of ["input", "click", "keydown"]) {
    const touch = (): void => {
      isTouched = true;
    };
    document.addEventListener(type, touch, { capture: true });
  }
  workspace.watch(debounced(PAUSE_MILLISECONDS, () => isTouched && write()));
  window.addEventListener("hashchange", read);

  const copy = byId("copy-link");
  const label = copy.textContent;
  copy.addEventListener("click", async () => {
    await write();
    try {
      await navigator.clipboard.writeText(location.href);
      copy.textContent = "Copied";
      window.setTimeout(() => copy.replaceChildren(label ?? ""), CONFIRMATION_MILLISECONDS);
    } catch {
      showBanner("The browser did not allow copying. The link is in its address bar.");
    }
  });
  await read();
}
