// Starts jobs, each in a worker of its own.

import type { Event, Job } from "./protocol.ts";

const ENDINGS: Event["kind"][] = ["done", "errors", "outOfMemory", "fault"];

let compiled: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch("sseq.wasm");
  if (!response.ok) throw new Error(`sseq.wasm could not be loaded: ${response.status}`);
  // Not every host sends the media type that compiling from a stream asks for.
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Returns a function that ends the job at once. After that, and after an event that ends it, `listen` hears nothing. */
export function start(job: Job, listen: (event: Event) => void): () => void {
  const worker = new Worker("worker.js", { type: "module" });
  let isRunning = true;
  const stop = (): void => {
    isRunning = false;
    worker.terminate();
  };
  const hear = (event: Event): void => {
    if (!isRunning) return;
    if (ENDINGS.includes(event.kind)) stop();
    listen(event);
  };
  worker.onmessage = ({ data }: MessageEvent<Event>): void => hear(data);
  worker.onerror = (error): void => hear({ kind: "fault", message: error.message || "worker.js could not be loaded" });
  compiled ??= compile();
  compiled.then(
    (module) => worker.postMessage({ module, job }),
    (error: unknown) => {
      compiled = undefined;
      hear({ kind: "fault", message: String(error) });
    },
  );
  return stop;
}
