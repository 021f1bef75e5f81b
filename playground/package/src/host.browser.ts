// Workers and files in a browser.

import type { Event, Thread } from "./protocol.js";

/** The bundler fills it in. So a worker starts without the network, and whatever bundler the package goes through. */
declare const WORKER_SOURCE: string;

let address: string | undefined;

export async function readModule(): Promise<BufferSource> {
  const response = await fetch(new URL("./sseq.wasm", import.meta.url));
  if (!response.ok) throw new Error(`sseq.wasm could not be loaded: ${response.status}`);
  // Not every host sends the media type that compiling from a stream asks for.
  return response.arrayBuffer();
}

export function spawn(hear: (event: Event) => void): Thread {
  address ??= URL.createObjectURL(new Blob(["const port = self;\n", WORKER_SOURCE], { type: "text/javascript" }));
  const worker = new Worker(address);
  worker.onmessage = ({ data }: MessageEvent<Event>): void => hear(data);
  worker.onerror = (error): void => hear({ kind: "fault", message: error.message || "no worker could be started" });
  return worker;
}
