// Starts jobs, each in a worker of its own. Ending that is the one way to stop a job, and to get its memory back.

import { readModule, spawn } from "#host";
import type { Event, Order } from "./protocol.js";

export type * from "./protocol.js";

const ENDINGS: Event["kind"][] = ["done", "derivation", "output", "usage", "errors", "outOfMemory", "fault"];

let compiled: Promise<WebAssembly.Module> | undefined;

function module(): Promise<WebAssembly.Module> {
  compiled ??= readModule()
    .then((bytes) => WebAssembly.compile(bytes))
    .catch((error: unknown) => {
      // The next job tries again.
      compiled = undefined;
      throw error;
    });
  return compiled;
}

/** Loads the solver, which the first call would do otherwise. */
export async function load(): Promise<void> {
  await module();
}

/** Returns a function that ends the job at once. After that, and after an event that ends it, `listen` hears nothing. */
export function start(order: Order, listen: (event: Event) => void): () => void {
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
  const worker = spawn(hear);
  module()
    .then((module) => worker.postMessage({ ...order, module }))
    .catch((error: unknown) => hear({ kind: "fault", message: String(error) }));
  return stop;
}
