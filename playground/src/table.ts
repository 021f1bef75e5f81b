// The atoms of one predicate as a table. Two arguments give the rows and the columns, and a third fills the cells.

import { type Content, element, withArrowKeys } from "./elements.ts";
import { byName } from "./prose.ts";
import { signatureOf, takeApart } from "./terms.ts";

const MOST_CELLS = 20_000;
/** Which arguments are the row, the column and the cell, after each turn. */
const TURNS: Record<number, number[][]> = {
  2: [
    [0, 1],
    [1, 0],
  ],
  3: [
    [0, 1, 2],
    [2, 1, 0],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
  ],
};

/** The predicates among `atoms` that can be tables. */
export const tabular = (atoms: string[]): string[] =>
  [...new Set(atoms.map(takeApart).flatMap((term) => (term.values.length in TURNS ? signatureOf(term) : [])))].sort();

/** The collator takes a minus for a hyphen. */
const byValue = (one: string, other: string): number => Number(one) - Number(other) || byName(one, other);

/** `atoms` are of one predicate. `show` makes what stands for an atom in its cell. */
export function table(atoms: string[], turns: number, show: (atom: string, label: string) => HTMLElement): HTMLElement {
  const cells = new Map<string, Map<string, HTMLElement[]>>();
  const columns = new Set<string>();
  for (const atom of atoms) {
    const { values } = takeApart(atom);
    const orders = TURNS[values.length] ?? [];
    const [row = "", column = "", label = "●"] = (orders[turns % orders.length] ?? []).map((place) => values[place]);
    const ofRow = cells.get(row) ?? new Map<string, HTMLElement[]>();
    cells.set(row, ofRow.set(column, [...(ofRow.get(column) ?? []), show(atom, label)]));
    columns.add(column);
  }
  if (cells.size * columns.size > MOST_CELLS) {
    return element(
      "p",
      "faint",
      `This table would have ${cells.size} rows and ${columns.size} columns, which is too many.`,
    );
  }
  const across = [...columns].sort(byValue);
  const heading = (scope: string, text: Content): HTMLElement => Object.assign(element("th", "", text), { scope });
  const rows = [...cells.keys()].sort(byValue).map((row) => {
    const filled = across.map((column) => element("td", "", ...(cells.get(row)?.get(column) ?? [])));
    return element("tr", "", heading("row", row), ...filled);
  });
  const head = element("tr", "", element("td", ""), ...across.map((column) => heading("col", column)));
  const made = element("table", "", element("thead", "", head), element("tbody", "", ...rows));
  return withArrowKeys(element("div", "table", made));
}
