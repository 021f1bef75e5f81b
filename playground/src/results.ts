// Shows the models, the explanation and the messages of a run.

import { button, type Content, element, fewAtATime, withArrowKeys } from "./elements.ts";
import type { Explanation, Group, Model, Repair, Section, Suspect } from "./protocol.ts";
import { countOf, hasGap, type Run } from "./run.ts";

const MOST_ATOMS = 200;
const MOST_STATEMENTS = 20;
const MOST_INSTANCES = 4;

/** What the user can ask for from a result. */
export interface Actions {
  goTo(line: number): void;
  keep(constraint: Group): void;
  repair(repair: Repair): void;
  /** The answer goes into `panel`. */
  why(atom: string, model: Model, panel: HTMLElement): void;
  listMore(): void;
}

const byName = new Intl.Collator("en", { numeric: true }).compare;

export class Results {
  /** What has been shown stays the same element, so that it keeps its focus and its open answers. */
  private readonly shown = new WeakMap<Model | Explanation, HTMLElement>();

  constructor(private readonly actions: Actions) {}

  private line(line: number): HTMLElement {
    return button("link place", `line ${line}`, () => this.actions.goTo(line));
  }

  /** A sentence of the solver, with its code as code and its places as links. */
  private prose(text: string): Content[] {
    return text.split(/(`[^`]*`|\bprogram:\d+)/).map((piece, index) => {
      if (index % 2 === 0) return piece;
      return piece.startsWith("`") ? element("code", "", piece.slice(1, -1)) : this.line(Number(piece.split(":")[1]));
    });
  }

  section({ title, entries, closing }: Section): HTMLElement {
    const rows = entries.map(({ lead, place, code, details }) => {
      if (!code) return element("div", "claim", element("code", "", lead));
      const text = [element("code", "", code), ...details.map((one) => element("div", "faint", ...this.prose(one)))];
      return element("div", "entry", element("span", "", lead, " ", ...this.prose(place)), element("div", "", ...text));
    });
    const end = closing && element("p", "faint", ...this.prose(closing));
    return element("div", "section", element("p", "", ...this.prose(title)), ...rows, end);
  }

  private suspect({ line, why, likely, rule, repair }: Suspect, index: number): HTMLElement {
    const lead = element("b", "", !likely ? "A guess at " : index === 0 ? "Most likely " : "Also likely ");
    return element(
      "div",
      "card suspect",
      element("p", "", lead, this.line(line), ": ", ...this.prose(why)),
      element("code", repair ? "old" : "unchanged", rule),
      repair && element("code", "new", repair.rule),
      repair && button("acts", "Apply this repair", () => this.actions.repair(repair)),
    );
  }

  private explanation({ cause, suspects, hints, sections }: Explanation): HTMLElement {
    const caveat = "Each repair has been tested, and gives an answer set. It is still a guess at what you meant.";
    return element(
      "div",
      "explanation",
      element("h3", "", "Why"),
      cause && element("p", "", ...this.prose(cause)),
      element("div", "card", ...sections.map((section) => this.section(section))),
      suspects.length + hints.length > 0 && element("h3", "", "What to change"),
      ...suspects.map((suspect, index) => this.suspect(suspect, index)),
      suspects.some(({ repair }) => repair) && element("p", "faint", caveat),
      ...hints.map(([line, hint]) =>
        element("p", "card", element("b", "", "Hint "), this.line(line), ": ", ...this.prose(hint)),
      ),
    );
  }

  private gap(kind: "violated" | "believed", groups: Group[], keptLines: number[]): Content {
    const count = groups.reduce((sum, { items }) => sum + items.length, 0);
    const row = (group: Group): HTMLElement => {
      const items = fewAtATime(group.items.filter(Boolean), MOST_INSTANCES, (item) =>
        element("div", "faint", kind === "believed" ? element("code", "", item) : item),
      );
      const isKept = keptLines.includes(group.line);
      const canBeKept = kind === "violated" && !isKept;
      const rule = canBeKept
        ? button("constraint acts", group.rule, () => this.actions.keep(group))
        : element("code", "", group.rule);
      if (canBeKept) rule.title = "Keep this constraint, and solve again";
      const remark = kind === "violated" && isKept && element("div", "faint", "The kept constraints cannot all hold.");
      return element(
        "div",
        "entry",
        element("span", "", group.line > 0 && this.line(group.line)),
        element("div", "", rule, ...items, remark),
      );
    };
    const title =
      kind === "violated"
        ? `Violated: ${countOf(count, "constraint")}`
        : `Believed without a derivation: ${countOf(count, "atom")}`;
    return count > 0 && element("div", kind, element("h4", "", title), ...fewAtATime(groups, MOST_STATEMENTS, row));
  }

  private model(model: Model, number: number, run: Run): HTMLElement {
    const panel = element("div", "why");
    panel.setAttribute("aria-live", "polite");
    const ask = (atom: string): HTMLElement => button("atom acts", atom, () => this.actions.why(atom, model, panel));
    const atoms = withArrowKeys(element("div", "atoms", ...fewAtATime(model.atoms.toSorted(byName), MOST_ATOMS, ask)));
    atoms.setAttribute("aria-label", "Atoms. Press one to ask why it is true.");
    const terms = fewAtATime(model.terms.toSorted(byName), MOST_ATOMS, (term) => element("code", "atom", term));
    const title = run.isProvisional
      ? "Not final"
      : hasGap(model)
        ? "What still follows: a split model"
        : `Answer ${number}`;
    const tips = [
      model.atoms.length > 0 && "an atom to ask why it is true",
      model.violated.length > 0 && "a violated constraint to keep it",
    ].filter(Boolean);
    return element(
      "div",
      "model",
      element("h3", "", title, model.costs.length > 0 && element("span", "faint", ` costs ${model.costs.join(" ")}`)),
      element(
        "div",
        "card",
        model.atoms.length > 0 && atoms,
        terms.length > 0 && element("div", "atoms", ...terms),
        model.atoms.length + terms.length === 0 && element("p", "faint", "No atom that is shown is true."),
        panel,
        this.gap("violated", model.violated, run.keptLines),
        this.gap("believed", model.believed, run.keptLines),
      ),
      number === 1 && tips.length > 0 && element("p", "faint", `Click ${tips.join(", or ")}.`),
    );
  }

  /** The lines of an excerpt must stay as they are, and the help after it may wrap. */
  private message(kind: "error" | "warning", text: string): HTMLElement {
    const [excerpt, help] = text.split(/(?:\n +\|)?\n += help: /);
    return element(
      "div",
      `card ${kind}`,
      element("pre", "", excerpt),
      help && element("p", "", element("b", "", "Help: "), ...this.prose(help)),
    );
  }

  private once(key: Model | Explanation, make: () => HTMLElement): HTMLElement {
    const made = this.shown.get(key) ?? make();
    this.shown.set(key, made);
    return made;
  }

  show(run: Run, parent: HTMLElement): void {
    const { explanation, heaviest, models } = run;
    const isStuckGrounding =
      ["stopped", "failed"].includes(run.state) && run.progress === "grounding" && run.errors.length === 0;
    const hasMore = run.state === "done" && !run.isExhausted && !models.some(hasGap);
    const parts: Content[] = [
      ...run.errors.map((text) => this.message("error", text)),
      isStuckGrounding &&
        heaviest &&
        element(
          "p",
          "card",
          `The rule with most instances, at least ${heaviest[1].toLocaleString("en")}, is at `,
          ...this.prose(heaviest[0].replace(/ +(.*)/, ": `$1`")),
        ),
      ...models.map((model, index) => this.once(model, () => this.model(model, index + 1, run))),
      hasMore && button("acts", "Find more", () => this.actions.listMore()),
      explanation && this.once(explanation, () => this.explanation(explanation)),
      ...run.warnings.map((text) => this.message("warning", text)),
    ];
    const wanted = parts.filter((part) => part instanceof Node);
    for (const child of [...parent.children]) if (!wanted.includes(child)) child.remove();
    wanted.forEach(
      (part, index) => part === parent.childNodes[index] || parent.insertBefore(part, parent.childNodes[index] ?? null),
    );
  }
}
