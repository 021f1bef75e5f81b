// The package's interface.

import { start } from "./jobs.js";
import type { ExplainResult, SolveResult } from "./json.js";
import type { Job } from "./protocol.js";

export { load } from "./jobs.js";
export type * from "./json.js";

/** The statements on a line, or the one that begins in a column of it. */
export type Place = number | { line: number; column: number };

export interface Options {
  /** What results and messages call the program. The default is `-`, as for standard input. */
  name?: string;
  /** Each value is a term, so a string of ASP needs quotes of its own. */
  constants?: Record<string, string | number>;
  /** In seconds. The result is then what is known so far. */
  timeLimit?: number;
  /** Ends the work at once, and rejects the promise with its reason. */
  signal?: AbortSignal;
}

export interface SolveOptions extends Options {
  semantics?: "split" | "seq" | "semi-stable" | "stable";
  /** 0 is all. The default is one, and all under `optN`. */
  models?: number;
  optMode?: "opt" | "optN" | "ignore";
  enumMode?: "brave" | "cautious";
  project?: boolean;
  showAll?: boolean;
  /** Makes the gap minimal by count. */
  fewest?: boolean;
  /** Asks for a closest plan, as a mark does too. `models` then counts its options. */
  closest?: boolean;
  /** Constraints to give up last, first, and never. */
  keep?: Place[];
  relax?: Place[];
  hard?: Place[];
  /** Patterns of facts that may be dropped. */
  optional?: string[];
  /** The atoms of an earlier plan, of which few are to change. The changes rank just below `nearPriority`. */
  near?: string[];
  nearPriority?: number;
  /** A variable of `&diff`. */
  minimizeVariable?: string;
  seed?: number;
}

export interface ExplainOptions extends Options {
  /** An atom whose derivation is wanted. */
  why?: string;
  /** Literals that are wanted in one answer set. */
  whyNot?: string[];
  /** Statements that are right, and so no suspects. */
  trust?: Place[];
  /** How many conflicts. 0 is all. */
  conflicts?: number;
  /** A factor for the work that goes into a smaller conflict, and into repairs. */
  effort?: number;
}

/** The program cannot be read or grounded. */
export class InputError extends Error {
  override readonly name = "InputError";

  /** Each of `messages` has its place, its source line and its cause. */
  constructor(readonly messages: string[]) {
    super(messages.join("\n\n"));
  }
}

const STANDARD_INPUT = "-";

const definitions = (constants: Options["constants"] = {}): string[] =>
  Object.entries(constants).map(([name, value]) => `${name}=${value}`);

const places = (name: string, given: Place[] = []): string[] =>
  given.map((place) => (typeof place === "number" ? `${name}:${place}` : `${name}:${place.line}:${place.column}`));

function output(name: string, text: string | Uint8Array, job: Job, signal?: AbortSignal): Promise<string> {
  if (typeof text !== "string" && !ArrayBuffer.isView(text)) {
    throw new TypeError("the program must be a string or a Uint8Array");
  }
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      stop();
      reject(signal?.reason);
    };
    const stop = start({ name, text, job }, (event) => {
      if (event.kind === "output") resolve(event.text);
      else if (event.kind === "errors") reject(new InputError(event.messages));
      else if (event.kind === "usage") reject(new TypeError(event.message));
      else if (event.kind === "outOfMemory") reject(new RangeError("sseq has run out of memory"));
      else if (event.kind === "fault") reject(new Error(event.message));
      else return;
      signal?.removeEventListener("abort", abort);
    });
    signal?.addEventListener("abort", abort, { once: true });
  });
}

/** An answer set if there is one, and otherwise a split model or a closest plan. */
export async function solve(text: string | Uint8Array, options: SolveOptions = {}): Promise<SolveResult> {
  const { name = STANDARD_INPUT, signal, constants, keep, relax, hard, ...rest } = options;
  const wishes = {
    ...rest,
    constants: definitions(constants),
    keep: places(name, keep),
    relax: places(name, relax),
    hard: places(name, hard),
  };
  return JSON.parse(await output(name, text, { solve: wishes }, signal));
}

/** Why there is no answer set, and what to change. */
export async function explain(text: string | Uint8Array, options: ExplainOptions = {}): Promise<ExplainResult> {
  const { name = STANDARD_INPUT, signal, constants, trust, ...rest } = options;
  const asked = { ...rest, constants: definitions(constants), trust: places(name, trust) };
  return JSON.parse(await output(name, text, { explain: asked }, signal));
}
