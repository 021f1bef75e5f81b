// What the page and the worker say to each other. `from` and `to` count bytes of the program in UTF-8.

export type Job =
  | { kind: "run"; text: string; keptLines: number[]; models: number }
  | { kind: "why"; text: string; atom: string; state: string };

export interface Stretch {
  from: number;
  to: number;
}

export interface Mark extends Stretch {
  kind: "error" | "warning" | "violated" | "believed" | "conflict" | "needed";
  message: string;
}

/** The part of a gap that belongs to one statement. Line 0 stands for none. */
export interface Group extends Stretch {
  line: number;
  rule: string;
  items: string[];
}

export interface Model {
  atoms: string[];
  terms: string[];
  state: string;
  believed: Group[];
  violated: Group[];
  costs: number[];
}

export interface Repair extends Stretch {
  insert: string;
  rule: string;
}

export interface Suspect {
  line: number;
  why: string;
  likely: boolean;
  rule: string;
  repair: Repair | null;
}

export interface Section {
  title: string;
  entries: { lead: string; place: string; code: string; details: string[] }[];
  closing: string | null;
}

export interface Explanation {
  cause: string | null;
  suspects: Suspect[];
  hints: [number, string][];
  sections: Section[];
  marks: Mark[];
}

export type Event =
  | { kind: "progress"; phase: string; heaviest: [string, number] | null }
  | { kind: "warnings" | "errors"; messages: string[]; marks: Mark[] }
  | ({ kind: "better" | "model" } & Model)
  | { kind: "listing" | "explaining" }
  | ({ kind: "explanation" } & Explanation)
  | { kind: "done"; exhausted: boolean }
  | { kind: "outOfMemory" }
  | { kind: "fault"; message: string };
