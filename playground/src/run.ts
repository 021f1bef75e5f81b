// All that is known of one run, gathered from its events.

import type { Verdict } from "sseq";
import type { Event, Explanation, Group, Job, Mark, Model } from "sseq/internal";
import { constantsOf, FILE, type Options, type Program } from "./program.ts";

/** So many instances of a statement are named in its mark. */
const MOST_IN_MARK = 8;
/** The solver begins this phase once it has proven that there is no answer set. */
const AFTER_REFUTATION = "searching for a minimal gap";

/** A statement that the user wants kept. */
export interface Kept {
  from: number;
  line: number;
  column: number;
}

/** How many answer sets are listed, and how many options of a plan. */
export interface Wanted {
  answers: number;
  options: number;
}

export const hasGap = (model: Model): boolean => model.believed.length + model.violated.length > 0;

function gapMark(group: Group, kind: "believed" | "violated"): Mark {
  const items = group.items.filter(Boolean);
  const more = items.length > MOST_IN_MARK ? [`and ${items.length - MOST_IN_MARK} more`] : [];
  const lead = kind === "violated" ? "Violated" : "This makes the split model believe";
  return { ...group, kind, message: [lead, ...items.slice(0, MOST_IN_MARK), ...more].join("\n") };
}

function wishesFor(options: Options, answers: number): object {
  const byShowing = {
    first: { models: answers, optMode: "optN" },
    closest: { models: answers, optMode: "optN", closest: true },
    all: { models: 0, optMode: "ignore" },
    optimal: { models: 0, optMode: "optN" },
    brave: { models: 0, optMode: "optN", enumMode: "brave" },
    cautious: { models: 0, optMode: "optN", enumMode: "cautious" },
  };
  return {
    ...byShowing[options.show],
    constants: constantsOf(options),
    project: options.project,
    minimizeVariable: options.minimize || undefined,
  };
}

export class Run {
  stage: "solving" | "listing" | "explaining" = "solving";
  state: "running" | "done" | "stopped" | "failed" = "running";
  progress = "";
  heaviest: [string, number] | null = null;
  warnings: string[] = [];
  errors: string[] = [];
  failure = "";
  /** The final ones. Of very many, only the first are here, and `count` has their number. */
  models: Model[] = [];
  count = 0;
  /** The best so far, while there is no final one. */
  best: Model | null = null;
  /** Whether it is proven that there is no answer set. */
  isRefuted = false;
  hasCosts = false;
  isExhausted = false;
  verdict: Verdict = "UNKNOWN";
  explanation: Explanation | null = null;
  private diagnostics: Mark[] = [];
  private areModelsToBeReplaced = false;
  private readonly begun = performance.now();
  private ended: number | null = null;

  constructor(
    readonly program: Program,
    public kept: Kept[],
    readonly wanted: Wanted,
  ) {}

  get job(): Job {
    const wishes = wishesFor(this.program.options, this.wanted.answers);
    const kept = this.kept.map(({ line, column }) => `${FILE}:${line}:${column}`);
    return { run: { wishes, kept, options: this.wanted.options } };
  }

  get seconds(): number {
    return ((this.ended ?? performance.now()) - this.begun) / 1000;
  }

  /** A rough model says nothing of a program that may have an answer set. A plan is of use all the same. */
  get shown(): Model[] {
    if (this.models.length > 0 || !this.best) return this.models;
    return this.isRefuted || !hasGap(this.best) || this.best.misses ? [this.best] : [];
  }

  get marks(): Mark[] {
    const [first] = this.isRefuted ? this.shown : [];
    const violated = first?.violated.map((group) => gapMark(group, "violated")) ?? [];
    const believed = first?.believed.filter(({ line }) => line > 0).map((group) => gapMark(group, "believed")) ?? [];
    return [...this.diagnostics, ...violated, ...believed, ...(this.explanation?.marks ?? [])];
  }

  take(event: Event): void {
    switch (event.kind) {
      case "progress":
        this.progress = event.phase;
        this.heaviest = event.heaviest;
        this.count = Math.max(this.count, event.count);
        this.isRefuted ||= event.phase === AFTER_REFUTATION;
        break;
      case "kept":
        this.kept = this.kept.filter((_, index) => event.holds[index]);
        break;
      case "warnings":
        // The program may be grounded more than once.
        if (event.messages.every((message) => this.warnings.includes(message))) break;
        this.warnings.push(...event.messages);
        this.diagnostics.push(...event.marks);
        break;
      case "better":
        this.best = event;
        this.isRefuted ||= event.misses?.some(({ Lower }) => Lower > 0) ?? false;
        break;
      case "model":
        if (this.areModelsToBeReplaced) this.models = [];
        this.areModelsToBeReplaced = false;
        this.count = this.models.push(event);
        this.isRefuted ||= hasGap(event);
        this.hasCosts ||= event.costs.length > 0;
        break;
      case "listing":
        this.stage = event.kind;
        this.areModelsToBeReplaced = true;
        break;
      case "explaining":
        this.stage = event.kind;
        this.isRefuted = true;
        this.best = null;
        break;
      case "explanation":
        this.explanation = event;
        break;
      case "done":
        this.verdict = event.verdict;
        this.count = event.count;
        this.isExhausted = event.exhausted;
        this.end("done");
        break;
      case "errors":
        this.errors = event.messages;
        this.diagnostics.push(...event.marks);
        this.fail(event.messages.length > 1 ? "The program has errors." : "The program has an error.");
        break;
      case "usage":
        this.errors = [event.message];
        this.fail("An option is wrong.");
        break;
      case "outOfMemory":
        this.fail(`sseq has run out of memory while ${this.progress || "reading"}.`);
        break;
      case "fault":
        this.errors = [event.message];
        this.fail("sseq has failed, through no fault of the program.");
    }
  }

  end(state: "done" | "stopped" | "failed"): void {
    if (this.state !== "running") return;
    this.state = state;
    this.ended = performance.now();
  }

  private fail(failure: string): void {
    this.failure = failure;
    this.end("failed");
  }
}
