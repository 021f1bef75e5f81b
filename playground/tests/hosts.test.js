// The main path in Firefox, and from a server that lets everything be cached.

import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import puppeteer from "puppeteer-core";
import { DIST, launch, serve } from "./browser.js";

/** It uses only what the drivers of both browsers have. */
async function mainPath(page, address) {
  const status = async () => {
    await page.waitForSelector("[data-state=done], [data-state=failed]", { timeout: 120_000 });
    return page.$eval("#status", (element) => element.textContent);
  };
  await page.goto(address);
  assert.equal(await status(), "There is no answer set.");
  await page.click("button.atom");
  await page.waitForSelector("#why .claim", { timeout: 120_000 });
  await page.click("#file");
  await page.click("#new");
  await page.keyboard.type("seated. :- not seatd.");
  await page.click("#run");
  assert.equal(await status(), "There is no answer set.");
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/main-path.png` });
  await page.click(".suspect > button");
  assert.equal(await status(), "1 answer set.");
  await page.reload();
  await page.click("#run");
  assert.equal(await status(), "1 answer set.");
}

test("from a server that lets everything be cached, all but the page itself is named by its contents", async (context) => {
  const server = await serve(DIST, { "Cache-Control": "max-age=31536000" });
  const browser = await launch();
  context.after(() => browser.close().then(server.close));
  await mainPath(await browser.newPage(), server.address);
  const assets = [...new Set(server.requests)].filter((name) => name !== "index.html");
  assert.equal(server.requests.filter((name) => name.endsWith("main.js")).length, 1, "the reload has used the cache");
  // A new build gets a new folder, so nothing in it can be stale.
  assert.deepEqual(assets.map((name) => name.replace(/^[0-9a-f]{12}\//, "*/")).sort(), [
    "*/main.js",
    "*/sseq.wasm",
    "*/style.css",
  ]);
});

test("in Firefox", async (context) => {
  const server = await serve(DIST);
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, timeout: 120_000 });
  context.after(() => browser.close().then(server.close));
  const page = await browser.newPage();
  await page.setViewport({ width: 1280, height: 720 });
  await mainPath(page, server.address);
});

test("the download is below 1.6 MB", { skip: process.env.UNOPTIMISED && "this build is not optimised" }, async () => {
  const files = (await readdir(DIST, { recursive: true })).filter((name) => name.includes("."));
  const packed = await Promise.all(
    files.map(async (name) => gzipSync(await readFile(new URL(name, DIST)), { level: 9 })),
  );
  const size = packed.reduce((sum, { length }) => sum + length, 0);
  assert.ok(files.length === 4 && size < 1_600_000, `${size}`);
});
