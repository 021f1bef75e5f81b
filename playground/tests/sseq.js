#!/usr/bin/env -S node --disable-wasm-trap-handler
// The WebAssembly build as a command, for checks that run `sseq solve --output json FILE`.
// Without the flag, Node.js reserves more address space than such checks allow.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { initSync, solve_to_json } from "../generated/sseq.js";

const text = { type: "string" };
const options = { output: text, semantics: text, "opt-mode": text, models: { ...text, short: "n", default: "1" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const files = positionals.slice(1).map((file) => readFileSync(file));
const program = Buffer.concat(files.flatMap((file, index) => (index > 0 ? [Buffer.from("\n"), file] : [file])));
initSync({ module: readFileSync(new URL("../generated/sseq_bg.wasm", import.meta.url)) });
process.stdout.write(
  solve_to_json(program, values.semantics === "stable", Number(values.models), values["opt-mode"] === "optN"),
);
