// Elements are made by calls, and text goes in as text: the page never parses a string as HTML.

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** `label` is the longer name that a tooltip and a screen reader give. */
export function button(text: string, onPress: () => void, label?: string): HTMLButtonElement {
  const made = element("button", { type: "button", ...(label && { "aria-label": label, title: label }) }, text);
  made.addEventListener("click", onPress);
  return made;
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

/** Runs `action` once the calls have paused. */
export function debounced(milliseconds: number, action: () => void): () => void {
  let timer: number | undefined;
  return () => {
    window.clearTimeout(timer);
    timer = window.setTimeout(action, milliseconds);
  };
}
