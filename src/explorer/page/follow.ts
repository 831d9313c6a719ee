import type { Outline, PlotJob } from "../protocol.js";
import type { ExplorerState } from "../state.js";
import type { Card } from "./card.js";
import type { Workspace } from "./workspace.js";

/**
 * Keeps a card up to date while the model is valid. `update` shows the state in the card's controls and gives its job,
 * or nothing if the model has no parameter to vary. A picture is never left looking current when it is not.
 */
export function follow(
  workspace: Workspace,
  card: Card,
  update: (state: ExplorerState, outline: Outline) => PlotJob | undefined,
): void {
  workspace.watch(() => {
    const job = workspace.isReady && workspace.outline ? update(workspace.state, workspace.outline) : undefined;
    card.controls.inert = !job;
    if (workspace.fault) card.suspend("This is out of date until the model is corrected.");
    else if (workspace.checking) card.suspend();
    else if (!job) card.suspend("This needs a parameter to vary, and the model has none.");
    else card.show(job);
  });
}
