// No program is lost: in tabs, links, files and full storage, and from an earlier release.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import {
  address,
  context,
  newTab,
  openExample,
  ownPrograms,
  page,
  picture,
  press,
  program,
  settled,
  show,
  type,
  withPage,
} from "./browser.js";
import { gzipSync } from "node:zlib";

withPage();

async function openOwn(start, tab = page) {
  const label = (await ownPrograms(tab)).find((one) => one.startsWith(start));
  await tab.selectOption("#examples", { label });
  return program(tab);
}

test("each tab keeps its own text", async () => {
  await type("of_a.");
  const other = await newTab();
  assert.equal(await program(other), "of_a.");
  await openExample("Eight queens", other);
  await page.reload();
  assert.equal(await program(), "of_a.");
  await other.reload();
  assert.match(await program(other), /queens/);
});

test("two tabs that edit one program keep both versions", async () => {
  await type("both.");
  const other = await newTab();
  await type("of_b.", other);
  await type("of_a.");
  await page.close();
  await other.close();
  const later = await newTab();
  assert.equal(await openOwn("of_a", later), "of_a.");
  assert.equal(await openOwn("of_b", later), "of_b.");
});

test("links that are not edited push nothing out", async () => {
  await type("mine.");
  for (let number = 1; number <= 11; number += 1) {
    await page.goto(`${address}#program=linked(${number}).`);
    await page.waitForFunction((text) => document.querySelector(".cm-line").textContent === text, `linked(${number}).`);
  }
  await page.reload();
  assert.equal(await program(), "linked(11).");
  assert.equal((await ownPrograms()).length, 1);
  assert.equal(await openOwn("mine"), "mine.");
});

test("versions of one program have different names, and the menu does not stick", async () => {
  for (const version of [1, 2, 3]) await type(`% My rota for the week\nversion(${version}).`);
  assert.equal(new Set(await ownPrograms()).size, 3);
  await openExample("Eight queens");
  assert.equal(await page.evaluate(() => document.getElementById("examples").selectedIndex), 0);
  assert.match(await page.textContent("#notice"), /is in the menu/);
});

test("with full storage there is a warning, and the program stays in the menu of the tab", async () => {
  await page.evaluate(() => {
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        for (let number = 0; ; number += 1) localStorage.setItem(`${size} ${number}`, "x".repeat(size));
      } catch {
        // That size has no room any more.
      }
    }
  });
  await type("mine.");
  assert.match(await page.textContent("#notice .alarm"), /cannot store/);
  await openExample("Eight queens");
  assert.match(await page.textContent("#notice .alarm"), /cannot store your own program/);
  await picture("full");
  assert.equal(await openOwn("mine"), "mine.");
});

test("a program is deleted, and that is undone", async () => {
  await type("mine.");
  await press("File");
  await picture("file-menu");
  await press("Delete from this browser");
  assert.deepEqual(await ownPrograms(), []);
  await press("Undo");
  assert.equal(await program(), "mine.");
  assert.equal((await ownPrograms()).length, 1);
});

test("what the first release has stored opens whole, and stays", async () => {
  const earlier = ['second("Zoë").', "% third\nc."];
  await page.evaluate((earlier) => {
    localStorage.setItem("sseq.program", "first :- not\tb.\n");
    localStorage.setItem("sseq.earlier", JSON.stringify(earlier));
  }, earlier);
  await page.reload();
  assert.equal(await program(), "first :- not\tb.\n");
  await type("edited.");
  await page.reload();
  assert.equal(await program(), "edited.");
  assert.equal(await openOwn("second"), earlier[0]);
  assert.equal(await openOwn("third"), earlier[1]);
  assert.equal(await openOwn("first"), "first :- not\tb.\n");
});

test("links of the first release open, also if they are cut short or typed by hand", async () => {
  for (const [fragment, text] of [
    ["p%28%22Zo%C3%AB%20%26%20%2B%22%29.%0Aq%20%3A-%20p%28_%29%2e", 'p("Zoë & +").\nq :- p(_).'],
    ["p(1+2&3).", "p(1+2&3)."],
    ["a.%0Ab%2", "a.\nb%2"],
  ]) {
    await page.goto("about:blank");
    await page.goto(`${address}#program=${fragment}`);
    assert.equal(await program(), text);
  }
});

test("a link and a reload keep the options", async () => {
  await type("#const n = 1. { p(1..n) }.");
  await page.fill("#constants", "n=3");
  assert.equal(await show("All answer sets"), "8 answer sets.");
  await page.reload();
  await press("Copy link");
  const link = await page.inputValue("#notice input");
  await openExample("Eight queens");
  await page.goto(link);
  await page.waitForSelector("[data-state=idle]");
  await press("Run");
  assert.equal(await settled(), "8 answer sets.");
});

test("a file opens however it was saved, and is saved under its name", async () => {
  const text = 'name("Zoë").\nb.';
  const windows = text.replace("\n", "\r\n");
  const saved = [Buffer.from(`\ufeff${windows}`, "utf16le"), Buffer.from(windows, "latin1"), gzipSync(text)];
  for (const buffer of saved) {
    await type("");
    await page.setInputFiles("#picker", { name: "rota.lp", mimeType: "text/plain", buffer });
    await page.waitForSelector(".cm-line:has-text('name')");
    assert.equal(await program(), text);
  }
  await press("File");
  const [download] = await Promise.all([page.waitForEvent("download"), press("Save as a file")]);
  assert.equal(download.suggestedFilename(), "rota.lp");
  assert.equal(await readFile(await download.path(), "utf8"), text);
  await page.setInputFiles("#picker", {
    name: "cut.lp.gz",
    mimeType: "text/plain",
    buffer: gzipSync(text).subarray(0, 15),
  });
  assert.match(await page.textContent("#notice .alarm"), /cut\.lp\.gz.*damaged/);
  assert.equal(await program(), text);
});

test("a run needs no network, even the first", async () => {
  await type("a.");
  await page.reload({ waitUntil: "networkidle" });
  await context.setOffline(true);
  await press("Run");
  assert.equal(await settled(), "1 answer set.");
  await press("a");
  assert.equal(await page.textContent("#why .claim"), "a is a fact");
});
