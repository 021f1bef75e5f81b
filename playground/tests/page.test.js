// Drives the built page in Chromium. With SCREENSHOTS=FOLDER, it also leaves a picture of each state there.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { chromium } from "playwright-core";

const TYPES = { html: "text/html", js: "text/javascript", css: "text/css" };
// The Ramsey number R(4,4), which no search proves soon.
const HARD = `{ red(X,Y) } :- X = 1..18, Y = 1..18, X < Y.
:~ red(A,B), red(A,C), red(A,D), red(B,C), red(B,D), red(C,D). [1,A,B,C,D]
blue(X,Y) :- X = 1..18, Y = 1..18, X < Y, not red(X,Y).
:~ blue(A,B), blue(A,C), blue(A,D), blue(B,C), blue(B,D), blue(C,D). [1,A,B,C,D]
#show red/2.`;

let server, address, browser, page, troubles;

before(async () => {
  // From a folder below the root, and without a media type for WebAssembly, as a plain host may do it.
  server = createServer(async (request, response) => {
    const name = /^\/sseq\/([a-z]+\.[a-z]+)?$/.exec(request.url)?.[1] ?? "index.html";
    response.setHeader("Content-Type", TYPES[name.split(".")[1]] ?? "application/octet-stream");
    response.end(await readFile(new URL(`../dist/${name}`, import.meta.url)).catch(() => ""));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  address = `http://127.0.0.1:${server.address().port}/sseq/`;
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
});

after(async () => {
  await browser.close();
  server.close();
});

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(120_000);
  troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("request", (request) => request.url().startsWith(address) || troubles.push(request.url()));
  await page.goto(address);
  await settled();
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(troubles, []);
});

async function settled() {
  await page.waitForSelector("[data-state=done], [data-state=failed], [data-state=stopped]");
  return page.textContent("#status");
}

async function enter(text) {
  await page.click(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
  await page.keyboard.press("Control+Enter");
}

async function openExample(label) {
  await page.selectOption("#examples", { label });
  return settled();
}

const program = async () => (await page.locator(".cm-line").allTextContents()).join("\n");
const marked = async (kind) => (await page.locator(`.is-${kind}`).allTextContents()).join("");
const press = (name) => page.getByRole("button", { name, exact: true }).first().click();
const picture = (name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });

test("each example has answer sets, or a split model and an explanation", async () => {
  const labels = await page.locator("optgroup option").allTextContents();
  assert.ok(labels.includes("exams.lp") && labels.includes("paper/even-cycles.lp"));
  for (const label of labels) {
    const status = await openExample(label);
    assert.equal(await program(), await readFile(new URL(`../../instances/${label}`, import.meta.url), "utf8"));
    if (["jugs.lp", "paper/loop-avoided.lp"].includes(label)) {
      assert.match(status, /^\d+ (optimal )?answer sets?\.$/, label);
    } else {
      assert.equal(status, "There is no answer set.", label);
      assert.ok(await page.locator(".violated, .believed").count(), label);
      assert.ok(await page.locator(".explanation .section").count(), label);
    }
    await picture(label.replace("/", "-"));
  }
});

test("an error is marked in its place, after text of several bytes", async () => {
  await enter('name("Zoë 😀").\np(X) :- not q(X).');
  assert.equal(await settled(), "The program has an error.");
  assert.equal(await marked("error"), "X");
  await page.hover(".is-error");
  assert.match(await page.textContent(".cm-tooltip"), /unsafe/);
  await picture("error");
});

test("a violated constraint shows its bindings, and can be kept and released", async () => {
  const violated = () => page.textContent(".violated .place");
  assert.equal(await violated(), "line 6");
  await page.locator(".is-violated").first().hover();
  assert.match(await page.textContent(".cm-tooltip"), /X=(be|de|fr|lu)/);
  await picture("hover");
  await page.click(".constraint");
  await settled();
  assert.equal(await violated(), "line 7");
  await picture("kept");
  await press("Stop keeping line 6");
  await settled();
  assert.equal(await violated(), "line 6");
});

test("a repair is applied and undone, and never to a text that has changed", async () => {
  await openExample("mistakes/misspelt.lp");
  const original = await program();
  await press("Apply this repair");
  assert.match(await settled(), /^4 answer sets/);
  assert.equal(await program(), original.replace("seatd", "seated"));
  await picture("repaired");
  await press("Undo");
  assert.equal(await settled(), "There is no answer set.");
  assert.equal(await program(), original);
  await page.click(".cm-content");
  await page.keyboard.press("Control+Home");
  await page.keyboard.type("a. ");
  await press("Apply this repair");
  assert.equal(await program(), `a. ${original}`);
  await picture("stale");
});

test("an atom is derived in the model in which it was clicked", async () => {
  await enter("1 { rain; hose } 1.\nwet :- rain.\nwet :- #count { 1 : hose } > 0.");
  assert.equal(await settled(), "2 answer sets.");
  for (const cause of ["rain", "hose"]) {
    const model = page.locator(".model").filter({ has: page.getByRole("button", { name: cause }) });
    await model.getByRole("button", { name: "wet" }).click();
    assert.equal(await model.locator(".claim").first().textContent(), `wet follows from ${cause}`);
  }
  await picture("why");
  await enter("p :- not p.\nq :- not r.");
  await settled();
  await press("q");
  assert.equal(await page.textContent(".why .claim"), "q follows from not r");
});

test("more answer sets are found on request", async () => {
  await enter("{ p(1..3) }.");
  assert.equal(await settled(), "5 answer sets, and there may be more.");
  await press("Find more");
  assert.equal(await settled(), "8 answer sets.");
});

test("Stop shows the best model so far", async () => {
  await enter(HARD);
  await page.waitForSelector(".model");
  await press("Stop");
  assert.equal(await settled(), "Stopped. This is the best model so far.");
  assert.match(await page.textContent(".model h3"), /costs \d+/);
  await picture("stopped");
  await enter("a.");
  assert.equal(await settled(), "1 answer set.");
});

test("endless grounding and lack of memory end in a message", async () => {
  for (const [name, text, message] of [
    ["endless", "n(0). n(s(X)) :- n(X).", /does not seem to end/],
    ["memory", "{ p(1..9000,1..9000) }.", /out of memory while grounding/],
  ]) {
    await enter(text);
    await settled();
    assert.match(await page.textContent("#output"), message);
    assert.equal(await program(), text);
    await picture(name);
  }
});

test("a program survives a reload, an example and a link", async () => {
  await enter("mine.");
  await page.reload();
  assert.equal(await program(), "mine.");
  await openExample("jugs.lp");
  await page.goto(`${address}#program=linked.`);
  await page.waitForSelector(".cm-line:text('linked')");
  await page.reload();
  assert.equal(await program(), "linked.");
  await openExample("mine.");
  assert.equal(await program(), "mine.");
});

test("markup in a link stays text", async () => {
  const markup = `<img src=x onerror=alert(1)></code><script>alert(2)</script>&amp;+%`;
  const text = `p("${markup}").\n:- p(X), not q("${markup}").`;
  await enter(text);
  await press("Copy link");
  const link = await page.inputValue("#notice input");
  await page.evaluate(() => localStorage.clear());
  await page.goto("about:blank");
  await page.goto(link);
  assert.equal(await program(), text);
  await press("Run");
  await settled();
  await page.click("button.atom");
  await page.waitForSelector(".why .claim");
  await page.locator(".is-violated").first().hover();
  assert.ok((await page.textContent(".cm-tooltip")).includes(markup));
  assert.equal(await page.textContent("button.atom"), `p("${markup}")`);
  assert.equal(await page.locator("body img[src], body script").count(), 0);
  await picture("markup");
});

test("the keyboard alone reaches an atom and a repair", async () => {
  await openExample("mistakes/misspelt.lp");
  const tabTo = async (selector) => {
    for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses += 1) {
      assert.ok(presses < 60, selector);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  };
  await tabTo("button.atom");
  await page.waitForSelector(".why .claim");
  await tabTo(".suspect > button");
  assert.match(await settled(), /^\d+ answer set/);
});

test("a phone in the dark needs no sideways scrolling", async () => {
  await page.setViewportSize({ width: 360, height: 1400 });
  await page.emulateMedia({ colorScheme: "dark" });
  for (const label of ["exams.lp", "mistakes/misspelt.lp"]) {
    await openExample(label);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 24, 29)");
  await picture("phone");
});
