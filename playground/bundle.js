// Bundles the page into dist. With --serve, it then serves that on the port in PORT, or on 8000.

import * as esbuild from "esbuild";
import { copyFile, readdir, readFile, rm } from "node:fs/promises";

const EXAMPLE_FOLDERS = ["", "mistakes/", "paper/"];

/** @type {Record<string, string>} */
const examples = {};
for (const folder of EXAMPLE_FOLDERS) {
  for (const file of (await readdir(`../instances/${folder}`)).filter((name) => name.endsWith(".lp")).sort()) {
    examples[folder + file] = await readFile(`../instances/${folder}${file}`, "utf8");
  }
}

await rm("dist", { recursive: true, force: true });
const context = await esbuild.context({
  entryPoints: ["src/index.html", "src/main.ts", "src/worker.ts", "src/style.css"],
  loader: { ".html": "copy" },
  define: { EXAMPLES: JSON.stringify(examples) },
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
});
await context.rebuild();
await copyFile("generated/sseq_bg.wasm", "dist/sseq.wasm");
if (process.argv.includes("--serve")) {
  const { port } = await context.serve({ servedir: "dist", host: "127.0.0.1", port: Number(process.env.PORT ?? 8000) });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
} else {
  await context.dispose();
}
