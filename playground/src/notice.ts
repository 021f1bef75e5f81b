// The one line of news below the header.

import { button, byId, type Content, element } from "./elements.ts";

const area = byId("notice", HTMLElement);

export function clearNotice(): void {
  area.replaceChildren();
}

export function notify(kind: "news" | "alarm", ...content: Content[]): void {
  const close = Object.assign(button("close", "✕", clearNotice), { ariaLabel: "Close the notice" });
  area.replaceChildren(element("p", kind, ...content, close));
}
