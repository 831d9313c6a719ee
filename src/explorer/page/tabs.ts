import { TABS } from "../state.js";
import { byId } from "./dom.js";
import type { Workspace } from "./workspace.js";

export function mountTabs(workspace: Workspace): void {
  for (const [i, tab] of TABS.entries()) {
    const [control, panel] = [byId(`${tab}-tab`), byId(tab)];
    control.addEventListener("click", () => workspace.change({ tab }));
    control.addEventListener("keydown", ({ key }) => {
      if (key !== "ArrowLeft" && key !== "ArrowRight") return;
      const next = TABS[(i + (key === "ArrowLeft" ? TABS.length - 1 : 1)) % TABS.length];
      workspace.change({ tab: next });
      byId(`${next}-tab`).focus();
    });
    workspace.watch(() => {
      const isOpen = workspace.state.tab === tab;
      control.setAttribute("aria-selected", String(isOpen));
      control.tabIndex = isOpen ? 0 : -1;
      panel.hidden = !isOpen;
    });
  }
}
