// The panel that says how an atom is derived. It stands below the result, and so is in view however long that is.

import { type Model, start } from "sseq/internal";
import { button, byId, element } from "./elements.ts";
import { section } from "./explanation.ts";
import { constantsOf, FILE, type Program } from "./program.ts";
import type { Prose } from "./prose.ts";

export class WhyPanel {
  private readonly panel = byId("why", HTMLElement);
  private stop = (): void => {};

  constructor(private readonly prose: Prose) {}

  close(): void {
    this.stop();
    this.panel.replaceChildren();
  }

  ask(atom: string, { state }: Model, { text, options }: Program): void {
    this.stop();
    const asker = document.activeElement instanceof HTMLElement ? document.activeElement : null;
    const close = button("close", "✕", () => {
      this.close();
      asker?.focus();
    });
    close.ariaLabel = "Close the derivation";
    const title = element("h4", "", element("span", "", "Why ", element("code", "", atom), "?"), close);
    const answer = (...parts: HTMLElement[]): void => {
      this.panel.replaceChildren(title, ...parts);
      // The panel has taken room from the result.
      asker?.scrollIntoView({ block: "nearest" });
    };
    answer(element("p", "faint", "Looking for its derivation…"));
    this.stop = start({ name: FILE, text, job: { why: { constants: constantsOf(options), atom, state } } }, (event) => {
      const sections = event.kind === "derivation" ? event.sections : [];
      if (sections.length === 0) return answer(element("p", "faint", "sseq could not find its derivation."));
      answer(...sections.map((one, index) => section({ ...one, title: index > 0 ? one.title : "" }, this.prose)));
    });
  }
}
