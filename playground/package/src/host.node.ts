// Workers and files in Node.js.

import { readFile } from "node:fs/promises";
import { Worker } from "node:worker_threads";
import type { Event, Thread } from "./protocol.js";

/** The bundler fills it in. */
declare const WORKER_SOURCE: string;

export function readModule(): Promise<BufferSource> {
  return readFile(new URL("./sseq.wasm", import.meta.url));
}

export function spawn(hear: (event: Event) => void): Thread {
  // The caller's flags, such as `--input-type`, are not for this script.
  const source = `const port = require("node:worker_threads").parentPort;\n${WORKER_SOURCE}`;
  const worker = new Worker(source, { eval: true, execArgv: [] });
  worker.on("message", hear);
  worker.on("error", (error) => hear({ kind: "fault", message: String(error) }));
  return worker;
}
