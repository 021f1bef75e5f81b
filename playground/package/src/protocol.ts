// What a worker is told, and what it tells. `from` and `to` count bytes of the program in UTF-8.

import type { Misses, Verdict } from "./json.js";

export type Job =
  | { solve: object }
  | { explain: object }
  | { run: { wishes: object; kept: string[]; options: number } }
  | { why: { constants: string[]; atom: string; state: string } }
  | { ground: { constants: string[] } }
  | "decode";

export interface Order {
  /** Messages cite the text by it. */
  name: string;
  text: string | Uint8Array;
  job: Job;
}

/** What the workers of all hosts can do. */
export interface Thread {
  postMessage(message: unknown): void;
  terminate(): unknown;
}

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
  /** In a plan, the place in `misses` of what the items count towards. */
  tier: number;
  /** Where the statement's `%sseq` begins. */
  mark: number | null;
  /** Whether the items are facts that are dropped. */
  optional: boolean;
}

/** A variable of `&diff`, and how soon after it the next may come. */
export interface Time {
  name: string;
  value: number;
  length: number;
}

export interface Model {
  atoms: string[];
  terms: string[];
  state: string;
  believed: Group[];
  violated: Group[];
  /** Only a plan has them. */
  misses: Misses[] | null;
  costs: number[];
  times: Time[];
  consequences: boolean;
  /** As the command line prints it. */
  text: string;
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
  | { kind: "progress"; phase: string; heaviest: [string, number] | null; count: number }
  | { kind: "kept"; holds: boolean[] }
  | { kind: "warnings" | "errors"; messages: string[]; marks: Mark[] }
  | ({ kind: "better" | "model" } & Model)
  | { kind: "listing" | "explaining" }
  | ({ kind: "explanation" | "derivation" } & Explanation)
  | { kind: "done"; verdict: Verdict; count: number; exhausted: boolean }
  | { kind: "output"; text: string }
  | { kind: "outOfMemory" }
  | { kind: "usage" | "fault"; message: string };
