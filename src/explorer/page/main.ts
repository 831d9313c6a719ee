// The entry of the page. It holds only controls and pictures; workers parse, compute and draw.
import { freshState } from "../state.js";
import { mountAddress } from "./address.js";
import { byId } from "./dom.js";
import { mountEditor } from "./editor.js";
import { mountModelMenu } from "./model-menu.js";
import { mountParameters } from "./parameters.js";
import { mountCourse, mountRoots } from "./point-cards.js";
import { Session } from "./session.js";
import { mountDiagram, mountMap } from "./sweep-cards.js";
import { mountTabs } from "./tabs.js";

const start = freshState(JSON.parse(byId("start").textContent ?? ""));
const session = new Session(start);

// Parts hear of a change in this order, and a card must already know whether its tab is open.
mountTabs(session);
mountModelMenu(session);
mountEditor(session);
mountParameters(session);
mountCourse(session);
mountRoots(session);
mountMap(session);
mountDiagram(session);
mountAddress(session, start);

// A link would do this without a script, but would replace the state in the address.
byId("skip").addEventListener("click", () => byId(`${session.state.tab}-tab`).focus());
