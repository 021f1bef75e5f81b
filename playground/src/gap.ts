// What a model gives up: the gap of a split model, or the misses of a plan.

import type { Misses } from "sseq";
import type { Group, Model } from "sseq/internal";
import type { Actions } from "./actions.ts";
import { button, type Content, element, fewAtATime } from "./elements.ts";
import { countOf, type Prose } from "./prose.ts";

const MOST_STATEMENTS = 20;
const MOST_INSTANCES = 4;

const sizeOf = (groups: Group[]): number => groups.reduce((sum, { items }) => sum + items.length, 0);

export class Gap {
  constructor(
    private readonly actions: Actions,
    private readonly prose: Prose,
  ) {}

  private choice(label: string, meaning: string, act: () => void): HTMLElement {
    return Object.assign(button("small acts", label, act), { title: meaning });
  }

  private marker(label: string, group: Group, words: string): HTMLElement {
    return this.choice(label, `Write %sseq ${words} before it, and solve again`, () => this.actions.mark(group, words));
  }

  private entry(group: Group, ...parts: Content[]): HTMLElement {
    const place = element("span", "", group.line > 0 && this.prose.line(group.line));
    return element("div", "entry", place, element("div", "", ...parts));
  }

  private items(group: Group, show: (item: string) => HTMLElement): HTMLElement[] {
    return fewAtATime(group.items.filter(Boolean), MOST_INSTANCES, show);
  }

  private violation(group: Group): HTMLElement {
    const isKept = this.actions.isKept(group);
    const keep = (): void => this.actions.keep(group);
    return this.entry(
      group,
      element("code", "constraint", group.rule),
      ...this.items(group, (item) => element("div", "faint", item)),
      isKept && element("div", "faint", "The kept constraints cannot all hold."),
      element(
        "div",
        "choices",
        !isKept && this.choice("Keep this", "Give up something else if at all possible, and solve again", keep),
        this.marker("Miss it by least", group, "soft"),
      ),
    );
  }

  private belief(group: Group): HTMLElement {
    const atoms = this.items(group, (atom) => element("div", "", "believes ", element("code", "", atom)));
    return this.entry(group, element("code", "faint", group.rule), ...atoms);
  }

  private miss(group: Group, { Priority }: Misses): HTMLElement {
    const choices = [
      this.marker("Never miss this", group, "hard"),
      Priority === null
        ? this.marker("May be missed", group, "soft")
        : this.marker("Matters more", group, `soft [@${Priority + 1}]`),
    ];
    // Without a message of its own, an item has only the values of the variables.
    const hasWords =
      group.optional || group.items.every((item) => item && !/^(?:with|the (?:count|sum|difference) is) /.test(item));
    return this.entry(
      group,
      !hasWords && element("code", "constraint", group.rule),
      ...this.items(group, (item) => element("div", hasWords ? "" : "faint", item)),
      !group.optional && element("div", "choices", ...choices),
    );
  }

  private tier(misses: Misses, groups: Group[], isFinal: boolean): HTMLElement {
    const { Priority, Kept, Total, Largest, Lower } = misses;
    const title = Priority !== null ? `Priority ${Priority}` : Kept ? "Kept constraints" : "Unmarked constraints";
    const proof =
      isFinal || Lower === 0 ? "" : Lower === Total ? " That total is the least." : ` No total is below ${Lower}.`;
    return element(
      "div",
      "violated",
      element("h4", "", `${title}: missed by ${Total} in all`),
      element("p", "faint", `By at most ${Largest} in one place.${proof}`),
      ...fewAtATime(groups, MOST_STATEMENTS, (group) => this.miss(group, misses)),
    );
  }

  private list(kind: string, title: string, groups: Group[], show: (group: Group) => HTMLElement): Content {
    return (
      groups.length > 0 && element("div", kind, element("h4", "", title), ...fewAtATime(groups, MOST_STATEMENTS, show))
    );
  }

  show({ violated, believed, misses }: Model, isFinal: boolean): Content[] {
    const ofTier = (place: number): Group[] => violated.filter(({ tier }) => tier === place);
    const violations = `Violated: ${countOf(sizeOf(violated), "constraint")}`;
    const beliefs = `Believed without a derivation: ${countOf(sizeOf(believed), "atom")}`;
    return [
      ...(misses?.map((one, place) => this.tier(one, ofTier(place), isFinal)) ?? [
        this.list("violated", violations, violated, (group) => this.violation(group)),
      ]),
      this.list("believed", beliefs, believed, (group) => this.belief(group)),
    ];
  }
}
