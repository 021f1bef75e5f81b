// Files on the user's machine, and the clipboard.

import { start } from "sseq/internal";
import { element } from "./elements.ts";

/** The solver reads it, so a file means the same here as on the command line, however it was saved. */
export async function readProgram(file: File): Promise<string> {
  const text = new Uint8Array(await file.arrayBuffer());
  return new Promise((resolve, reject) => {
    start({ name: file.name, text, job: "decode" }, (event) => {
      if (event.kind === "output") resolve(event.text);
      else if (event.kind === "errors") reject(new Error(event.messages.join(" ").replace(/^error: /, "")));
      else reject(new Error(`cannot read ${file.name}`));
    });
  });
}

export function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(element("a", ""), { href, download: name }).click();
  // The browser reads it after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Returns whether the browser has allowed it. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
