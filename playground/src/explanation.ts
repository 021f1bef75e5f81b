// Why there is no answer set, and what to change. Only that for which there is evidence stands above the argument.

import type { Explanation, Section, Suspect } from "sseq/internal";
import type { Actions } from "./actions.ts";
import { button, element } from "./elements.ts";
import type { Prose } from "./prose.ts";

export function section({ title, entries, closing }: Section, prose: Prose): HTMLElement {
  const rows = entries.map(({ lead, place, code, details }) => {
    if (!code) return element("div", "claim", element("code", "", lead));
    const text = [element("code", "", code), ...details.map((one) => element("div", "faint", ...prose.sentence(one)))];
    return element(
      "div",
      "entry",
      element("span", "", lead, " ", ...prose.sentence(place)),
      element("div", "", ...text),
    );
  });
  const end = closing && element("p", "faint", ...prose.sentence(closing));
  return element("div", "section", element("p", "", ...prose.sentence(title)), ...rows, end);
}

function suspect(lead: string, { line, why, rule, repair }: Suspect, prose: Prose, actions: Actions): HTMLElement {
  const caveat = "With this change there is an answer set. It is still a guess at what you meant.";
  return element(
    "div",
    "card suspect",
    element("p", "", element("b", "", lead), prose.line(line), ": ", ...prose.sentence(why)),
    element("code", repair ? "old" : "unchanged", rule),
    repair && element("code", "new", repair.rule),
    repair && button("acts", "Apply this repair", () => actions.repair(repair)),
    repair && element("span", "faint", caveat),
  );
}

/** What goes above the model. */
export function opening({ cause, suspects }: Explanation, prose: Prose, actions: Actions): HTMLElement {
  const likely = suspects.filter((one) => one.likely);
  const cards = likely.map((one, index) => suspect(index === 0 ? "Most likely " : "Also likely ", one, prose, actions));
  return element("div", "opening", cause && element("p", "", ...prose.sentence(cause)), ...cards);
}

/** What goes below it. */
export function argument({ suspects, hints, sections }: Explanation, prose: Prose, actions: Actions): HTMLElement {
  const guesses = suspects.filter((one) => !one.likely).map((one) => suspect("A guess at ", one, prose, actions));
  const notes = hints.map(([line, hint]) =>
    element("p", "card", element("b", "", "Hint "), prose.line(line), ": ", ...prose.sentence(hint)),
  );
  return element(
    "div",
    "explanation",
    element("h3", "", "Why"),
    element("div", "card", ...sections.map((one) => section(one, prose))),
    guesses.length + notes.length > 0 && element("h3", "", "What else to look at"),
    ...guesses,
    ...notes,
  );
}
