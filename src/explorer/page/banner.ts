import { button, byId, element } from "./dom.js";

/** A message above the page, which stays until it is dismissed or replaced. */
export function showBanner(text: string): void {
  byId("banner").replaceChildren(element("p", {}, text), button("Dismiss", clearBanner));
}

export function clearBanner(): void {
  byId("banner").replaceChildren();
}
