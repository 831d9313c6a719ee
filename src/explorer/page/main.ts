// The entry of the page. It holds only controls and pictures; workers parse, compute and draw.
import { freshState } from "../state.js";
import { mountAddress } from "./address.js";
import { byId } from "./dom.js";
import { mountEditor } from "./editor.js";
import { mountModelMenu } from "./model-menu.js";
import { mountParameters } from "./parameters.js";
import { mountCourse, mountRoots } from "./point-cards.js";
import { mountDiagram, mountMap } from "./sweep-cards.js";
import { mountTabs } from "./tabs.js";
import { Workspace } from "./workspace.js";

const start = freshState(JSON.parse(byId("start").textContent ?? ""));
const workspace = new Workspace(start);

// Parts hear of a change in this order, and a card must already know whether its tab is open.
mountTabs(workspace);
mountModelMenu(workspace);
mountEditor(workspace);
mountParameters(workspace);
mountCourse(workspace);
mountRoots(workspace);
mountMap(workspace);
mountDiagram(workspace);
mountAddress(workspace, start);

// A link would do this without a script, but would replace the state in the address.
byId("skip").addEventListener("click", () => byId(`${workspace.state.tab}-tab`).focus());
