// The tabs of the output.

import { byId, withArrowKeys } from "./elements.ts";

const TABS = ["answer", "text", "ground", "guide"] as const;

export type Tab = (typeof TABS)[number];

export class Tabs {
  current: Tab = "answer";

  constructor(private readonly onChange: () => void) {
    withArrowKeys(byId("tabs", HTMLElement)).role = "tablist";
    for (const tab of TABS) byId(`${tab}-tab`, HTMLElement).addEventListener("click", () => this.show(tab));
  }

  show(wanted: Tab): void {
    this.current = wanted;
    for (const tab of TABS) {
      byId(`${tab}-tab`, HTMLElement).ariaSelected = String(tab === wanted);
      byId(tab, HTMLElement).hidden = tab !== wanted;
    }
    byId("panels", HTMLElement).scrollTop = 0;
    this.onChange();
  }
}
