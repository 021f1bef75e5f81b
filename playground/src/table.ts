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

/** What the tables of one run have in common, so that they can be compared. */
export interface Frame {
  /** The predicate, as in `on/3`. */
  signature: string;
  turns: number;
  rows: string[];
  columns: string[];
}

export const isOf = (signature: string, atom: string): boolean =>
  signature !== "" && signatureOf(takeApart(atom)) === signature;

function cellOf(atom: string, turns: number): { row: string; column: string; label: string } {
  const { values } = takeApart(atom);
  const orders = TURNS[values.length] ?? [];
  const [row = "", column = "", label = "●"] = (orders[turns % orders.length] ?? []).map((place) => values[place]);
  return { row, column, label };
}

/** Numbers go by size. Names go as the program first has them, since Friday is not the first day of the week. */
function inOrder(values: string[], program: string): string[] {
  const words = [...new Set(program.replace(/%.*/g, "").match(/"(?:[^"\\]|\\.)*"|[a-z][\w']*/g))];
  const places = new Map(words.map((word, place) => [word, place]));
  const placeOf = (value: string): number => places.get(value) ?? -1;
  return [...new Set(values)].sort(
    (one, other) => Number(one) - Number(other) || placeOf(one) - placeOf(other) || byName(one, other),
  );
}

export function frameFor(atoms: string[], signature: string, turns: number, program: string): Frame {
  const cells = atoms.filter((atom) => isOf(signature, atom)).map((atom) => cellOf(atom, turns));
  const along = (axis: "row" | "column"): string[] =>
    inOrder(
      cells.map((cell) => cell[axis]),
      program,
    );
  return { signature, turns, rows: along("row"), columns: along("column") };
}

/** `show` makes what stands for an atom in its cell. */
export function table(atoms: string[], frame: Frame, show: (atom: string, label: string) => HTMLElement): HTMLElement {
  const { rows, columns, turns } = frame;
  if (rows.length * columns.length > MOST_CELLS) {
    return element("p", "faint", `This table would have ${rows.length} rows and ${columns.length} columns: too many.`);
  }
  const cells = new Map(rows.map((row) => [row, new Map(columns.map((column) => [column, element("td", "")]))]));
  for (const atom of atoms) {
    const { row, column, label } = cellOf(atom, turns);
    cells.get(row)?.get(column)?.append(show(atom, label));
  }
  const heading = (scope: string, text: Content): HTMLElement => Object.assign(element("th", "", text), { scope });
  const head = element("tr", "", element("td", ""), ...columns.map((column) => heading("col", column)));
  const body = [...cells].map(([row, ofRow]) => element("tr", "", heading("row", row), ...ofRow.values()));
  const made = element("table", "", element("thead", "", head), element("tbody", "", ...body));
  return withArrowKeys(element("div", "table", made));
}
