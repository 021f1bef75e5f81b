// All that is known of one run, gathered from its events.

import type { Event, Explanation, Group, Mark, Model } from "./protocol.ts";

/** So many instances of a statement are named in its mark. */
const MOST_IN_MARK = 8;

export const hasGap = (model: Model): boolean => model.believed.length + model.violated.length > 0;

export const countOf = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? "" : "s"}`;

function gapMark(group: Group, kind: "believed" | "violated"): Mark {
  const items = group.items.filter(Boolean);
  const more = items.length > MOST_IN_MARK ? [`and ${items.length - MOST_IN_MARK} more`] : [];
  const lead = kind === "violated" ? "Violated" : "This makes the split model believe";
  return { ...group, kind, message: [lead, ...items.slice(0, MOST_IN_MARK), ...more].join("\n") };
}

export class Run {
  state: "solving" | "listing" | "explaining" | "done" | "stopped" | "failed" = "solving";
  progress = "";
  heaviest: [string, number] | null = null;
  warnings: string[] = [];
  errors: string[] = [];
  failure = "";
  models: Model[] = [];
  /** Whether the one model is only the best so far. */
  isProvisional = false;
  isExhausted = false;
  explanation: Explanation | null = null;
  private diagnostics: Mark[] = [];
  private isFirstToBeReplaced = false;

  constructor(
    readonly text: string,
    readonly keptLines: number[],
    readonly wanted: number,
  ) {}

  get isRunning(): boolean {
    return ["solving", "listing", "explaining"].includes(this.state);
  }

  get marks(): Mark[] {
    const gaps = this.models.flatMap((model) => [
      ...model.violated.map((group) => gapMark(group, "violated")),
      ...model.believed.filter((group) => group.line > 0).map((group) => gapMark(group, "believed")),
    ]);
    return [...this.diagnostics, ...gaps, ...(this.explanation?.marks ?? [])];
  }

  take(event: Event): void {
    switch (event.kind) {
      case "progress":
        this.progress = event.phase;
        this.heaviest = event.heaviest;
        break;
      case "warnings":
        // The program may be grounded more than once.
        if (event.messages.every((message) => this.warnings.includes(message))) break;
        this.warnings.push(...event.messages);
        this.diagnostics.push(...event.marks);
        break;
      case "better":
      case "model":
        if (this.isProvisional || this.isFirstToBeReplaced) this.models = [];
        this.models.push(event);
        this.isProvisional = event.kind === "better";
        this.isFirstToBeReplaced = false;
        break;
      case "listing":
      case "explaining":
        this.state = event.kind;
        this.isFirstToBeReplaced = event.kind === "listing";
        break;
      case "explanation":
        this.explanation = event;
        break;
      case "done":
        this.state = "done";
        this.isExhausted = event.exhausted;
        break;
      case "errors":
        this.errors = event.messages;
        this.diagnostics.push(...event.marks);
        this.fail(event.messages.length > 1 ? "The program has errors." : "The program has an error.");
        break;
      case "outOfMemory":
        this.fail(`sseq has run out of memory while ${this.progress || "reading"}.`);
        break;
      case "fault":
        this.errors = [event.message];
        this.fail("sseq has failed, through no fault of the program.");
    }
  }

  private fail(failure: string): void {
    this.state = "failed";
    this.failure = failure;
  }

  /** The result in one sentence. */
  get headline(): string {
    const [first] = this.models;
    if (this.state === "failed") return this.failure;
    if (!first) return this.isRunning ? "Solving…" : "Stopped before there was a model.";
    if (this.isProvisional) return `${this.isRunning ? "Solving…" : "Stopped."} This is the best model so far.`;
    if (hasGap(first)) return "There is no answer set.";
    const found = countOf(this.models.length, first.costs.length > 0 ? "optimal answer set" : "answer set");
    if (this.state === "listing") return `${found} so far…`;
    return this.isExhausted ? `${found}.` : `${found}, and there may be more.`;
  }
}
