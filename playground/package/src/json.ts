// The JSON of the command line.

export type Verdict = "SATISFIABLE" | "OPTIMUM FOUND" | "PARACOHERENT" | "UNSATISFIABLE" | "UNKNOWN";

/** A statement, with the values of its variables. */
export interface Instance {
  File: string;
  Line: number;
  Column: number;
  Rule: string;
  Bindings: Record<string, string>;
  /** The words of its mark. */
  Message?: string | null;
}

export interface Violation extends Instance {
  /** The counts and sums in it, and the bounds of which any would have kept it. */
  Bounds?: { Function: string; Value: number; Allowed: { Relation: string; Bound: number }[] }[];
  /** These three are there in a closest plan. A constraint without a mark has no priority. */
  Miss?: number;
  Weight?: number;
  Priority?: number | null;
}

/** By how much a closest plan misses the constraints of one priority. */
export interface Misses {
  Priority: number | null;
  Kept?: true;
  Total: number;
  Largest: number;
  /** What is proven of the total. */
  Lower: number;
}

export interface Witness {
  /** The atoms and terms that are shown. */
  Value: string[];
  /** These two are always there, except under the semantics `stable`. */
  Believed?: string[];
  Violated?: Violation[];
  Misses?: Misses[];
  Changes?: { Added: string[]; Removed: string[] };
  /** Highest priority first. */
  Costs?: number[];
  Lower?: number[];
  Consequences?: { True: number; Open: number };
  Time: number;
  /** It is there if the time limit has struck, and a better model may exist. */
  Final?: false;
}

export interface SolveResult {
  Solver: string;
  Input: string[];
  Call: [{ Start: number; Witnesses: Witness[]; Stop: number }];
  Result: Verdict;
  Models: { Number: number; More: "yes" | "no"; Optimum?: "yes" | "no"; Optimal?: number; Costs?: number[] };
  Calls: number;
  /** In seconds. `CPU` is always 0. */
  Time: { Total: number; Solve: number; Model: number; Unsat: number; CPU: number };
}

/** An atom, with the statements that could have derived it. */
export interface Underivable {
  Atom: string;
  Rules: Instance[];
}

export interface Conflict {
  Rules: Instance[];
  Underivable: Underivable[];
  /** What the underivable atoms lack in turn. */
  Missing: Underivable[];
  /** It is there if more is asked than there is room for. */
  Count?: Record<string, unknown>;
  /** It is there if times clash. */
  Timeline?: Record<string, unknown>;
  OddLoop: (Instance & { Atom: string; Needs: string })[];
  PositiveLoop: string[];
  Minimal: boolean;
  MinimalOverStatements: boolean;
}

export interface Suspect extends Instance {
  Why: string;
  /** Whether there is evidence of a mistake beyond the conflict itself. */
  Likely: boolean;
  /** `Start` and `End` count bytes, which for a string are those of UTF-8. */
  Repair?: { Start: number; End: number; Text: string; Rule: string } | null;
}

export interface ExplainResult {
  /** `UNKNOWN` if the time limit has struck before there was anything to tell. */
  Result: Verdict;
  Conflicts: Conflict[];
  /** Best first. */
  Suspects: Suspect[];
  /** Numbers that would give an answer set if they were changed. */
  Nearest: (Instance & { Name: string; Was: number; Value: number; Changed: string; Tight: boolean })[];
  Hints: { File: string; Line: number; Message: string }[];
  WhyNot?: string;
  Why?: (Instance & { Atom: string; Kind: string; From: string[]; Depth: number })[];
  Absent?: Underivable[];
  Costs?: { Optimal: number[]; Asked: number[] };
}
