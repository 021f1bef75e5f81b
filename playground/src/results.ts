// Lays out the messages, the models and the explanation of a run.

import type { Model } from "sseq/internal";
import type { Actions } from "./actions.ts";
import { atoms, layoutChooser } from "./atoms.ts";
import { arrange, button, type Content, element } from "./elements.ts";
import { argument, opening } from "./explanation.ts";
import { Gap } from "./gap.ts";
import type { Layout } from "./program.ts";
import type { Prose } from "./prose.ts";
import { hasGap, type Run } from "./run.ts";
import { type Frame, frameFor } from "./table.ts";

const MODELS_AT_A_TIME = 20;
const OPEN_WARNINGS = 3;

const MEANINGS = {
  split: "A split model is as near to an answer set as can be: it gives up only what is listed, and the rest follows.",
  plan: "The closest plan misses by least, highest priority first. Any further option gives up something else.",
};

export class Results {
  /** What has been shown stays the same element, so that it keeps its focus and what has been unfolded. */
  private made = new Map<string, WeakMap<object, HTMLElement | null>>();
  private readonly cards = element("div", "");
  private readonly gap: Gap;
  private frame = "";
  private run: Run | null = null;
  private mostModels = MODELS_AT_A_TIME;

  constructor(
    private readonly parent: HTMLElement,
    private readonly actions: Actions,
    private readonly prose: Prose,
  ) {
    this.gap = new Gap(actions, prose);
  }

  private once(role: string, key: object, make: () => HTMLElement | null): HTMLElement | null {
    const ofRole = this.made.get(role) ?? new WeakMap<object, HTMLElement | null>();
    if (!ofRole.has(key)) this.made.set(role, ofRole.set(key, make()));
    return ofRole.get(key) ?? null;
  }

  private title(model: Model, number: number, run: Run): string {
    if (model === run.best && run.models.length === 0) return "The best so far";
    if (model.consequences)
      return run.program.options.show === "brave" ? "Brave consequences" : "Cautious consequences";
    if (!hasGap(model)) return `Answer ${number}`;
    if (!model.misses) return "What still follows: a split model";
    return number === 1 ? "The closest plan" : `Option ${number}`;
  }

  private model(model: Model, number: number, run: Run, frame: Frame): HTMLElement {
    const costs = model.costs.length > 0 && element("span", "faint", ` costs ${model.costs.join(" ")}`);
    const gap = this.gap.show(model, model !== run.best);
    return element(
      "div",
      "model",
      element("h3", "", this.title(model, number, run), costs),
      element("div", "card", element("div", "gap", ...gap), ...atoms(model, frame, this.actions)),
    );
  }

  private warnings(texts: string[]): HTMLElement {
    const cards = texts.map((text) => this.prose.message("warning", text));
    const rest = cards.splice(OPEN_WARNINGS);
    const folded = rest.length > 0 && element("details", "", element("summary", "", "More warnings"), ...rest);
    return element("div", "", ...cards, folded);
  }

  private heaviestRule({ state, progress, errors, heaviest }: Run): Content {
    const isStuck = ["stopped", "failed"].includes(state) && progress === "grounding" && errors.length === 0;
    if (!isStuck || !heaviest) return null;
    const [rule, instances] = heaviest;
    const lead = `The rule with most instances, at least ${instances.toLocaleString("en")}, is at `;
    return element("p", "card", lead, ...this.prose.sentence(rule.replace(/ +(.*)/, ": `$1`")));
  }

  private more(run: Run, layout: Layout): Content {
    const [first] = run.models;
    if (run.models.length > this.mostModels) {
      return this.once(`show ${this.mostModels}`, run, () =>
        button("", "Show more of them", () => {
          this.mostModels += MODELS_AT_A_TIME;
          this.show(run, layout);
        }),
      );
    }
    if (run.count > run.models.length) return element("p", "faint", `The others have only been counted.`);
    if (!first || run.state !== "done" || run.isExhausted || (hasGap(first) && !first.misses)) return null;
    return this.once("find", run, () =>
      button("acts", hasGap(first) ? "More options" : "Find more", this.actions.listMore),
    );
  }

  show(run: Run | null, layout: Layout): void {
    if (run !== this.run) this.mostModels = MODELS_AT_A_TIME;
    this.run = run;
    if (!run) return this.parent.replaceChildren();
    const visible = run.shown.slice(0, this.mostModels);
    const tabled = layout.table ? visible.flatMap((model) => [...model.atoms, ...model.terms]) : [];
    const frame = frameFor(tabled, layout.table, layout.turns, run.program.text);
    if (JSON.stringify(frame) !== this.frame) for (const role of ["model", "chooser"]) this.made.delete(role);
    this.frame = JSON.stringify(frame);

    const { explanation, shown } = run;
    const [first] = shown;
    const meaning = first && run.models.length > 0 && hasGap(first) && MEANINGS[first.misses ? "plan" : "split"];
    const card = (model: Model, index: number): Content =>
      this.once("model", model, () => this.model(model, index + 1, run, frame));
    this.cards.className = first?.misses && hasGap(first) ? "side-by-side" : "";
    arrange(this.cards, visible.map(card));
    arrange(this.parent, [
      ...run.errors.map((text) => this.prose.message("error", text)),
      this.heaviestRule(run),
      explanation && this.once("opening", explanation, () => opening(explanation, this.prose, this.actions)),
      this.once(`${run.warnings.length} warnings`, run, () => this.warnings(run.warnings)),
      first && this.once("chooser", first, () => layoutChooser(first, layout, this.actions)),
      this.cards,
      meaning && element("p", "faint", meaning),
      first &&
        first.atoms.length > 0 &&
        !first.consequences &&
        element("p", "faint", "Click an atom to ask why it is true."),
      this.more(run, layout),
      explanation && this.once("argument", explanation, () => argument(explanation, this.prose, this.actions)),
    ]);
  }
}
