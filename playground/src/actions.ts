// What the user can ask for from a result.

import type { Group, Model, Repair } from "sseq/internal";
import type { Layout } from "./program.ts";

export interface Actions {
  goTo(line: number): void;
  isKept(constraint: Group): boolean;
  keep(constraint: Group): void;
  /** Writes `%sseq` and `words` before the constraint, in the place of what its mark says of misses. */
  mark(constraint: Group, words: string): void;
  repair(repair: Repair): void;
  why(atom: string, model: Model): void;
  lay(layout: Layout): void;
  listMore(): void;
}
