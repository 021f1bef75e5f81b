// Bundles the package into dist, once for Node.js and once for browsers. It runs in the folder above.

import * as esbuild from "esbuild";
import { copyFile } from "node:fs/promises";

const worker = await esbuild.build({
  entryPoints: ["package/src/worker.ts"],
  // Only the part of the bindings that would fetch the module asks for it.
  define: { "import.meta.url": '""' },
  bundle: true,
  minify: true,
  write: false,
});
for (const platform of /** @type {const} */ (["node", "browser"])) {
  await esbuild.build({
    entryPoints: ["package/src/index.ts", "package/src/jobs.ts"],
    entryNames: `[name].${platform}`,
    tsconfigRaw: {},
    alias: { "#host": `./package/src/host.${platform}.ts` },
    define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0]?.text) },
    outdir: "package/dist",
    bundle: true,
    format: "esm",
    platform,
  });
}
for (const licence of ["LICENSE-APACHE", "LICENSE-MIT"]) await copyFile(`../${licence}`, `package/dist/${licence}`);
