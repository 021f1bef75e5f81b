// What a class and a planner ask for.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  context,
  enter,
  openExample,
  openTab,
  page,
  picture,
  press,
  program,
  settled,
  show,
  texts,
  withPage,
} from "./browser.js";

withPage();

const answers = async () => (await texts(".model .atoms")).sort();

test("all answer sets, the optimal ones, and their consequences", async () => {
  await enter("1 { a; b; c } 2. :- not a. :~ b, not c. [1]");
  assert.equal(await settled(), "2 optimal answer sets.");
  assert.equal(await page.textContent("#verdict"), "OPTIMUM FOUND");
  assert.match(await page.textContent("#figures"), /^Models: 2 · Time: \d+\.\d\d s$/);
  assert.equal(await show("All answer sets"), "3 answer sets.");
  assert.deepEqual(await answers(), ["a", "ab", "ac"]);
  assert.equal(await show("All optimal ones"), "2 optimal answer sets.");
  assert.deepEqual(await answers(), ["a", "ac"]);
  assert.equal(await show("Brave: true in some"), "2 atoms in some optimal answer set.");
  await show("The first answer sets");
  await enter("1 { a; b; c } 2. :- not a. :- c.");
  await settled();
  assert.equal(await show("Brave: true in some"), "2 atoms in some answer set.");
  assert.deepEqual(await answers(), ["ab"]);
  assert.equal(await show("Cautious: true in all"), "1 atom in every answer set.");
  assert.deepEqual(await answers(), ["a"]);
  await picture("cautious");
  await enter("a. :- a.");
  assert.equal(await settled(), "There is no answer set.");
});

test("very many answer sets are counted", async () => {
  await enter("{ p(1..11) }.");
  await settled();
  assert.equal(await show("All answer sets"), "2,048 answer sets.");
  await press("Show more of them");
  assert.equal(await page.locator(".model").count(), 40);
});

test("projection and constants", async () => {
  await enter("#const n = 1. { p(1..n); q(k) }. #show p/1.");
  assert.equal(await settled(), "4 answer sets.");
  await page.check("#project");
  assert.equal(await settled(), "2 answer sets.");
  await page.fill("#constants", "k=f(1,2), -c n=2");
  await page.keyboard.press("Enter");
  assert.equal(await settled(), "4 answer sets.");
  await page.fill("#constants", "n=");
  await page.keyboard.press("Enter");
  await settled();
  assert.match(await page.textContent(".card.error"), /^Error in the constants/);
});

test("the answer as text, and the ground program", async () => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await enter("d(1..2). { p(X) } :- d(X). :- not p(X), d(X). #show p/1.");
  await settled();
  await openTab("As text");
  await press("Copy");
  await page.waitForSelector("#notice .news");
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  assert.match(copied, /^Answer: 1\np\(1\) p\(2\)\nSATISFIABLE\n\nModels: 1\nTime: /);
  await picture("text");
  await openTab("Ground program");
  assert.match(await page.textContent("#ground pre"), /^:- not p\(2\)\.$/m);
  await picture("ground");
});

test("each program of the guide runs without a warning", async () => {
  const count = await page.locator(".lesson").count();
  assert.ok(count >= 8);
  for (let lesson = 0; lesson < count; lesson += 1) {
    await openTab("Guide");
    if (lesson === 0) await picture("guide");
    await page.getByRole("button", { name: "Try it" }).nth(lesson).click();
    await settled();
    assert.equal(await page.locator(".card.error, .card.warning").count(), 0, await program());
    assert.ok(await page.locator(".model").count());
  }
});

test("a plan has its messages, its misses, its options side by side, and a table", async () => {
  await openExample("A ward with too few nurses");
  assert.deepEqual(await texts(".model h3"), ["The closest plan", "Option 2", "Option 3"]);
  assert.equal(await page.textContent(".violated h4"), "Priority 2: missed by 3 in all");
  assert.match(await page.textContent(".model"), /shift of day \d is 1 short/);
  const [first, second] = await Promise.all([0, 1].map((place) => page.locator(".model").nth(place).boundingBox()));
  assert.ok(first.y === second.y && first.x < second.x);
  const rows = () => page.locator(".model").first().locator("tbody th").allTextContents();
  assert.deepEqual(await rows(), ["anna", "ben", "cleo", "dev"]);
  await press("Turn the table");
  assert.deepEqual(await rows(), ["early", "late"]);
  await picture("turned");
  await page.selectOption("#layout", "");
  assert.equal(await page.locator("table").count(), 0);
});

test("the tables of all options have the same columns, in the order of the program", async () => {
  await openExample("A shop with too few hands");
  const headings = await page.locator("thead").allTextContents();
  assert.ok(headings.length > 1 && headings.every((one) => one === headings[0]));
  assert.match(headings[0], /^(mon)?(tue)?wedthufri$/);
});

test("a click writes a mark, and keeps the message and the weight of one that is there", async () => {
  await enter("{ p(1..3) }. :- #count { X : p(X) } < 5.");
  await settled();
  await press("Miss it by least");
  assert.equal(await settled(), "Not all of it can be had.");
  assert.equal(await program(), "{ p(1..3) }. \n%sseq soft\n:- #count { X : p(X) } < 5.");
  assert.equal(await page.textContent(".violated h4"), "Priority 0: missed by 2 in all");
  await picture("marked");
  await enter('%sseq soft [3@1] "no a"\n:- not a.');
  await settled();
  await press("Matters more");
  await settled();
  assert.equal(await program(), '%sseq soft [3@2] "no a"\n:- not a.');
  await press("Never miss this");
  await settled();
  assert.equal(await program(), '%sseq hard "no a"\n:- not a.');
  assert.equal(await page.textContent("#verdict"), "UNSATISFIABLE");
  await picture("hard");
  await press("Undo");
  assert.equal(await settled(), "Not all of it can be had.");
});

test("closest plans need no marks", async () => {
  await openExample("Wishes for a timetable");
  await show("Closest plans");
  assert.match(await page.textContent(".violated h4"), /^Unmarked constraints/);
  assert.ok((await page.locator(".model").count()) > 1);
  await picture("unmarked");
});

test("times are a chart, and one of them is minimised", async () => {
  await enter(`1 { first(a); first(b) } 1. &diff { 0 - a } <= 0. &diff { 0 - b } <= -5.
&diff { a - b } <= -10 :- first(a). &diff { b - a } <= -20 :- first(b).
&diff { a - done } <= -10. &diff { b - done } <= -20.`);
  await settled();
  await page.fill("#minimize", "done");
  await page.keyboard.press("Enter");
  assert.equal(await settled(), "An optimal answer set.");
  const titles = await page.locator(".bar, .moment").evaluateAll((all) => all.map(({ title }) => title));
  assert.deepEqual(titles, ["a: 0 to 10", "b: 10 to 30", "done: 30"]);
  const [one, other] = await Promise.all([0, 1].map((place) => page.locator(".bar").nth(place).boundingBox()));
  assert.ok(Math.abs(one.x + one.width - other.x) < 1 && Math.abs(2 * one.width - other.width) < 1);
});
