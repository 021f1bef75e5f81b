// Runs one job, and is then ended.

import { initSync, perform } from "../../generated/sseq.js";
import type { Event, Order } from "./protocol.js";

/** Each host declares it in a line before this script. */
declare const port: MessagePort;

const tell = (event: Event): void => port.postMessage(event);

port.addEventListener("message", ({ data }: MessageEvent<Order & { module: WebAssembly.Module }>): void => {
  const { module, name, text, job } = data;
  try {
    initSync({ module });
    const bytes = typeof text === "string" ? new TextEncoder().encode(text) : text;
    perform(name, bytes, JSON.stringify(job), (json: string): void => tell(JSON.parse(json)));
  } catch (error) {
    // A panic has told of itself before its trap. The only other trap is that of an allocation that fails.
    const isMemory = error instanceof WebAssembly.RuntimeError || /memory/i.test(String(error));
    tell(isMemory ? { kind: "outOfMemory" } : { kind: "fault", message: String(error) });
  }
});
