// The npm package, installed from its tarball outside the checkout.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launch, serve } from "./browser.js";
import { HARD_OPTIMUM, HARD_PROOF } from "./programs.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "sseq-"));
const run = (command, words, input) =>
  execFileSync(command, words, { cwd: folder, encoding: "utf8", input, stdio: "pipe" });
const write = (name, text) => writeFileSync(join(folder, name), text);
const instance = (name) => readFileSync(here(`../../instances/${name}`), "utf8");

let sseq;

before(async () => {
  write("package.json", '{ "type": "module" }');
  run("npm", ["install", "--offline", "--no-audit", process.env.TARBALL]);
  write("entry.js", 'export * from "sseq";');
  sseq = await import(pathToFileURL(join(folder, "entry.js")));
});

after(() => rmSync(folder, { recursive: true }));

const withoutTimes = (json) => JSON.parse(json, (key, value) => (["Time", "Stop"].includes(key) ? undefined : value));

test("the results are those of the command line", { skip: !process.env.SSEQ && "SSEQ names no binary" }, async () => {
  const two = "{ a }.\n:- a. :- not a.";
  for (const [command, text, flags, options] of [
    ["solve", instance("barber.lp"), "", {}],
    ["solve", instance("classics/queens.lp"), "-c n=1 -n 0", { constants: { n: 1 }, models: 0 }],
    ["solve", instance("classics/birds.lp"), "--enum-mode brave", { enumMode: "brave" }],
    ["solve", instance("classics/knapsack.lp"), "--opt-mode optN", { optMode: "optN" }],
    ["solve", instance("map.lp"), "--semantics stable", { semantics: "stable" }],
    ["solve", two, "--keep=-:2:1", { keep: [{ line: 2, column: 1 }] }],
    ["solve", two, "--keep=-:2:7", { keep: [{ line: 2, column: 7 }] }],
    ["solve", "a.\n:- a.", "--optional a --hard=-:2", { optional: ["a"], hard: [2] }],
    ["explain", instance("mistakes/misspelt.lp"), "", {}],
    ["explain", "a. b :- a.", "--why b", { why: "b" }],
    ["explain", "a. { b }. :- a, b.", "--why-not b", { whyNot: ["b"] }],
  ]) {
    const expected = run(process.env.SSEQ, [command, "--output", "json", ...flags.split(" ").filter(Boolean)], text);
    assert.deepEqual(withoutTimes(JSON.stringify(await sseq[command](text, options))), withoutTimes(expected));
  }
});

test("bytes are read as a file is, and calls run side by side", async () => {
  const results = await Promise.all([
    sseq.solve(Buffer.from('\ufeffp("ë").', "utf16le")),
    sseq.solve("", { name: "x.lp" }),
  ]);
  assert.deepEqual(
    results.map(({ Call, Input }) => [Input, Call[0].Witnesses[0].Value]),
    [
      [["-"], ['p("ë")']],
      [["x.lp"], []],
    ],
  );
});

test("bad input and bad options are rejected with their cause", async () => {
  await assert.rejects(sseq.solve("a.\np(X).", { name: "mine.lp" }), (error) => {
    return error instanceof sseq.InputError && /unsafe/.test(error.messages[0]) && /mine\.lp:2/.test(error.message);
  });
  await assert.rejects(sseq.solve("a.", { modles: 2 }), { name: "TypeError", message: /modles/ });
  await assert.rejects(sseq.solve("a.", { semantics: "best" }), { name: "TypeError", message: /'best'/ });
  await assert.rejects(sseq.explain("a.", { timeLimit: -1 }), { name: "TypeError", message: /time limit/ });
  await assert.rejects(sseq.solve(), { name: "TypeError", message: /must be a string/ });
});

test("a signal rejects, and a time limit gives the best so far", async () => {
  await assert.rejects(sseq.solve("a.", { signal: AbortSignal.abort() }), { name: "AbortError" });
  await assert.rejects(sseq.explain(HARD_PROOF, { signal: AbortSignal.timeout(200) }), { name: "TimeoutError" });
  const { Result, Call } = await sseq.solve(HARD_OPTIMUM, { timeLimit: process.env.UNOPTIMISED ? 20 : 5 });
  assert.deepEqual([Result, Call[0].Witnesses[0].Final], ["UNKNOWN", false]);
});

test("the example of its README runs, and the process then ends", () => {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync(join(folder, "node_modules/sseq/README.md"), "utf8"));
  assert.match(run("node", ["--input-type=module"], example), /^PARACOHERENT\n.*Line: 1/s);
});

test("its types take what is right, and refuse what is wrong", () => {
  write(
    "use.ts",
    `import { explain, solve, type Witness } from "sseq";
    const first: Witness | undefined = (await solve("a.", { models: 0 })).Call[0].Witnesses[0];
    const line: number | undefined = (await explain("a.")).Suspects[0]?.Line;
    // @ts-expect-error
    await solve("a.", { semantics: "best" });`,
  );
  run(here("../node_modules/.bin/tsc"), [
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "use.ts",
  ]);
});

test("it runs in a browser, through a bundler", async (context) => {
  write("app.js", 'import { solve } from "sseq"; document.title = (await solve("p :- not p.")).Result;');
  write("index.html", '<title></title><script type="module" src="bundle.js"></script>');
  run(here("../node_modules/.bin/esbuild"), ["app.js", "--bundle", "--format=esm", "--outfile=bundle.js"]);
  copyFileSync(join(folder, "node_modules/sseq/dist/sseq.wasm"), join(folder, "sseq.wasm"));
  const server = await serve(pathToFileURL(`${folder}/`));
  const browser = await launch();
  context.after(() => browser.close().then(server.close));
  const page = await browser.newPage();
  await page.goto(server.address);
  await page.waitForFunction(() => document.title !== "", null, { timeout: 120_000 });
  assert.equal(await page.title(), "PARACOHERENT");
});
