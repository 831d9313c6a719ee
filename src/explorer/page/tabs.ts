import { TABS } from "../state.js";
import { byId } from "./dom.js";
import type { Session } from "./session.js";

export function mountTabs(session: Session): void {
  for (const [i, tab] of TABS.entries()) {
    const [control, panel] = [byId(`${tab}-tab`), byId(tab)];
    control.addEventListener("click", () => session.change({ tab }));
    control.addEventListener("keydown", ({ key }) => {
      if (key !== "ArrowLeft" && key !== "ArrowRight") return;
      const next = TABS[(i + (key === "ArrowLeft" ? TABS.length - 1 : 1)) % TABS.length];
      session.change({ tab: next });
      byId(`${next}-tab`).focus();
    });
    session.watch(() => {
      const isOpen = session.state.tab === tab;
      control.setAttribute("aria-selected", String(isOpen));
      control.tabIndex = isOpen ? 0 : -1;
      panel.hidden = !isOpen;
    });
  }
}
