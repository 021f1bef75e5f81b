// Bundles the page into dist. With --serve, it then serves that on the port in PORT, or on 8000.

import * as esbuild from "esbuild";
import { createHash } from "node:crypto";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";

/** @type {{ file: string, text?: string }[]} */
const examples = JSON.parse(await readFile("examples.json", "utf8"));
for (const example of examples) example.text = await readFile(`../instances/${example.file}`, "utf8");

const bundled = await esbuild.build({
  entryPoints: ["src/main.ts", "src/style.css"],
  define: { EXAMPLES: JSON.stringify(examples) },
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  write: false,
});
const assets = new Map(bundled.outputFiles.map(({ path, contents }) => [path.split(/[\\/]/).at(-1), contents]));
assets.set("sseq.wasm", await readFile(new URL(import.meta.resolve("sseq/sseq.wasm"))));

// The folder is named by its contents, so that no cache can mix the files of two builds.
const hash = createHash("sha256");
for (const contents of assets.values()) hash.update(contents);
const folder = hash.digest("hex").slice(0, 12);
await rm("dist", { recursive: true, force: true });
await mkdir(`dist/${folder}`, { recursive: true });
for (const [name, contents] of assets) await writeFile(`dist/${folder}/${name}`, contents);
await writeFile("dist/index.html", (await readFile("src/index.html", "utf8")).replaceAll("ASSETS", folder));

if (process.argv.includes("--serve")) {
  const server = await esbuild.context({});
  const { port } = await server.serve({ servedir: "dist", host: "127.0.0.1", port: Number(process.env.PORT ?? 8000) });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
}
