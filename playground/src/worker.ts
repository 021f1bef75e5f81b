// Runs one job, and is then ended by the page, which gives its memory back.

import { initSync, run, why } from "../generated/sseq.js";
import type { Event, Job } from "./protocol.ts";

const tell = (event: Event): void => self.postMessage(event);

self.onmessage = ({ data: { module, job } }: MessageEvent<{ module: WebAssembly.Module; job: Job }>): void => {
  const listener = (json: string): void => tell(JSON.parse(json));
  try {
    initSync({ module });
    if (job.kind === "run") run(job.text, Uint32Array.from(job.keptLines), job.models, listener);
    else why(job.text, job.atom, job.state, listener);
  } catch (error) {
    // A panic has told of itself before its trap. The only other trap is that of an allocation that fails.
    const isMemory = error instanceof WebAssembly.RuntimeError || /memory/i.test(String(error));
    tell(isMemory ? { kind: "outOfMemory" } : { kind: "fault", message: String(error) });
  }
};
