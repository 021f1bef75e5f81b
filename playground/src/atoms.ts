// The atoms of a model, as a list or with one predicate as a table.

import type { Model } from "sseq/internal";
import type { Actions } from "./actions.ts";
import { chart } from "./chart.ts";
import { button, type Content, element, fewAtATime, withArrowKeys } from "./elements.ts";
import type { Layout } from "./program.ts";
import { byName } from "./prose.ts";
import { type Frame, isOf, table, tabular } from "./table.ts";

const MOST_ATOMS = 100;

/** Null if nothing in `model` can be a table. */
export function layoutChooser(model: Model, layout: Layout, actions: Actions): HTMLElement | null {
  const signatures = tabular([...model.atoms, ...model.terms]);
  if (signatures.length === 0) return null;
  const options = signatures.map((one) => new Option(`A table of ${one}`, one, false, one === layout.table));
  const select = Object.assign(element("select", "small", new Option("A list of atoms", ""), ...options), {
    id: "layout",
    ariaLabel: "Show the atoms as",
  });
  select.addEventListener("change", () => actions.lay({ table: select.value, turns: 0 }));
  const turn = button("small", "Turn the table", () => actions.lay({ ...layout, turns: layout.turns + 1 }));
  turn.id = "turn";
  return element("div", "choices", select, signatures.includes(layout.table) && turn);
}

export function atoms(model: Model, frame: Frame, actions: Actions): Content[] {
  // A term has no derivation, and consequences are no one model to find it in.
  const derivable = new Set(model.consequences ? [] : model.atoms);
  const show = (atom: string, label = atom): HTMLElement => {
    const made = derivable.has(atom)
      ? button("atom acts", label, () => actions.why(atom, model))
      : element("code", "atom", label);
    return label === atom ? made : Object.assign(made, { title: atom, ariaLabel: atom });
  };
  const all = [...model.atoms, ...model.terms].sort(byName);
  const isInTable = (atom: string): boolean => isOf(frame.signature, atom);
  const inTable = all.filter(isInTable);
  const listed = all.filter((atom) => !isInTable(atom));
  const list = withArrowKeys(element("div", "atoms", ...fewAtATime(listed, MOST_ATOMS, (atom) => show(atom))));
  list.ariaLabel = "Atoms. Press one to ask why it is true.";
  return [
    inTable.length > 0 && table(inTable, frame, show),
    listed.length > 0 && list,
    model.times.length > 0 && chart(model.times),
    all.length + model.times.length === 0 && element("p", "faint", "No atom that is shown is true."),
  ];
}
