#!/usr/bin/env -S node --disable-wasm-trap-handler
// The package as a command, for checks that run `sseq solve --output json FILE`.
// Without the flag, Node.js reserves more address space than such checks allow.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { solve } from "sseq";

const text = { type: "string" };
const options = { output: text, semantics: text, "opt-mode": text, models: { ...text, short: "n" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const files = positionals.slice(1).map((file) => readFileSync(file));
const program = Buffer.concat(files.flatMap((file, index) => (index > 0 ? [Buffer.from("\n"), file] : [file])));
const models = values.models && Number(values.models);
console.log(JSON.stringify(await solve(program, { semantics: values.semantics, optMode: values["opt-mode"], models })));
