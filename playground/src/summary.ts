// A run in words: what is known, and what is missing.

import type { Verdict } from "sseq";
import { countOf } from "./prose.ts";
import { hasGap, type Run } from "./run.ts";

function ofAnswerSets(run: Run): string {
  const [first] = run.models;
  const { show, minimize } = run.program.options;
  const kind = show !== "all" && run.hasCosts ? "optimal answer set" : "answer set";
  if (minimize) return "An optimal answer set.";
  if (first?.consequences) {
    const scope = show === "brave" ? "some" : "every";
    return `${countOf(first.atoms.length + first.terms.length, "atom")} in ${scope} ${kind}.`;
  }
  const found = countOf(run.count, kind);
  if (run.state === "running") return `${found} so far…`;
  return run.isExhausted ? `${found}.` : `${found}, and there may be more.`;
}

/** The result in one sentence. */
export function headline(run: Run): string {
  const lead = run.state === "running" ? "Solving…" : "Stopped.";
  const [first] = run.shown;
  if (run.state === "failed") return run.failure;
  if (run.isRefuted) return first?.misses ? "Not all of it can be had." : "There is no answer set.";
  if (run.models.length > 0) return ofAnswerSets(run);
  if (first) return `${lead} This is the best ${hasGap(first) ? "plan" : "answer set"} so far.`;
  return run.state === "running" ? lead : `${lead} It is not known whether there is an answer set.`;
}

/** What the headline leaves open. */
export function caveat(run: Run): string {
  const [first] = run.shown;
  if (run.stage === "explaining" && !first && run.state !== "failed")
    return "No plan keeps all that is marked as hard.";
  if (run.state === "running" || run.state === "done" || run.errors.length > 0) return "";
  if (run.stage === "explaining")
    return "The model below is final. The explanation was not finished, so it is missing.";
  if (run.models.length > 0 && !run.isRefuted)
    return "Those below are answer sets. The search for the rest was not finished.";
  if (!first) return run.isRefuted ? "The search was stopped before it had a split model, or an explanation." : "";
  if (run.models.length > 0) return "The first is final. Further options and the explanation are missing.";
  if (!hasGap(first)) return "It is an answer set, but a better one may exist.";
  if (!run.isRefuted) return "It is not known whether these misses are needed: a plan without any may exist.";
  return "The search was not finished, so less may have to be given up than below. The explanation is missing.";
}

/** The word with which the command line would end. */
export function verdict(run: Run): Verdict {
  if (run.state === "done") return run.verdict;
  if (run.stage === "explaining") return run.models.length > 0 ? "PARACOHERENT" : "UNSATISFIABLE";
  return run.stage === "listing" ? "SATISFIABLE" : "UNKNOWN";
}

function counted(run: Run): string {
  if (!run.isRefuted || run.count === 0) return "Models";
  return run.shown[0]?.misses ? "Plans" : "Split models";
}

function figures(run: Run): string[] {
  const more = run.count > 0 && !run.isExhausted ? "+" : "";
  const time = `Time: ${run.seconds.toFixed(2)} s`;
  return run.models[0]?.consequences ? [time] : [`${counted(run)}: ${run.count}${more}`, time];
}

/** What the solver is doing, or what it has come to. */
export function byline(run: Run): string {
  if (run.state === "failed") return "";
  if (run.state !== "running") return figures(run).join(" · ");
  const work = run.stage === "explaining" ? "looking for the reason" : run.progress;
  return work && `sseq is ${work}.`;
}

/** As the command line prints it, with the figures. */
export const asText = (run: Run): string =>
  [run.shown.map(({ text }) => text).join("") + verdict(run), "", ...figures(run), ""].join("\n");
