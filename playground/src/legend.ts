// What the colours in the editor mean. Only those that it has are named.

import type { Mark } from "sseq/internal";
import { byId, element } from "./elements.ts";

const MEANINGS: Record<Mark["kind"] | "kept", string> = {
  error: "an error",
  warning: "a warning",
  violated: "violated",
  believed: "forces a belief",
  conflict: "part of the clash",
  needed: "could have derived what is missing",
  kept: "kept",
};

export function showLegend(kinds: string[]): void {
  const present = Object.entries(MEANINGS).filter(([kind]) => kinds.includes(kind));
  const keys = present.map(([kind, meaning]) => element("span", `key key-${kind}`, meaning));
  byId("legend", HTMLElement).replaceChildren(...keys);
}
