// What a run shows, and what can be done from there.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import {
  enter,
  isInView,
  marked,
  openExample,
  page,
  picture,
  press,
  program,
  settled,
  texts,
  type,
  withPage,
} from "./browser.js";
import { HARD_OPTIMUM, HARD_PROOF } from "./programs.js";

withPage();

test("each example has answer sets, or a model and an explanation", async () => {
  const examples = JSON.parse(await readFile(new URL("../examples.json", import.meta.url), "utf8"));
  for (const { group, title, file } of examples) {
    const status = await openExample(title);
    const text = await readFile(new URL(`../../instances/${file}`, import.meta.url), "utf8");
    assert.ok(text.startsWith(await program()), title);
    if (group === "Classics" || file === "paper/loop-avoided.lp") {
      assert.match(status, /^\d+ (optimal )?answer set/, title);
    } else {
      assert.equal(status, group === "Closest plans" ? "Not all of it can be had." : "There is no answer set.", title);
      assert.equal(await page.textContent("#verdict"), "PARACOHERENT");
      assert.ok(await page.locator(".violated, .believed").count(), title);
      assert.ok(await page.locator(".explanation .section").count(), title);
    }
    await picture(file.replace("/", "-"));
  }
});

test("the colours in the editor and the split model are explained", async () => {
  assert.deepEqual(await texts("#legend .key"), ["violated", "part of the clash"]);
  assert.match(await page.textContent("#results"), /A split model is/);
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
  await press("Keep this");
  await settled();
  assert.equal(await violated(), "line 7");
  await picture("kept");
  await press("Stop keeping line 6");
  await settled();
  assert.equal(await violated(), "line 6");
});

test("a repair is applied and undone, and never to a text that has changed", async () => {
  await openExample("Guests without seats");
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
    assert.equal(await page.textContent("#why .claim"), `wet follows from ${cause}`);
  }
  await picture("why");
  await enter("p :- not p.\nq :- not r.");
  await settled();
  await press("q");
  assert.equal(await page.textContent("#why .claim"), "q follows from not r");
});

test("more answer sets are found on request", async () => {
  await enter("{ p(1..3) }.");
  assert.equal(await settled(), "5 answer sets, and there may be more.");
  await press("Find more");
  assert.equal(await settled(), "8 answer sets.");
});

test("a kept constraint may be commented out", async () => {
  for (const comment of ["%", "%* x *% %"]) {
    await enter("{ a }.\n:- not a.\n:- a.");
    await settled();
    await press("Keep this");
    await settled();
    await page.click(".is-kept");
    await page.keyboard.press("Home");
    await page.keyboard.insertText(comment);
    await press("Run");
    assert.equal(await settled(), "1 answer set.");
    assert.equal(await page.textContent("#kept"), "");
  }
});

test("one of two constraints in a line is kept", async () => {
  await enter('{ a }.\nname("Zoë 😀"). :- not a. :- a.');
  await settled();
  const [first] = await texts(".constraint");
  await press("Keep this");
  await settled();
  assert.deepEqual(await texts(".constraint"), [first === ":- a." ? ":- not a." : ":- a."]);
  assert.doesNotMatch(await page.textContent("#results"), /cannot all hold/);
  await press("Keep this");
  await settled();
  assert.match(await page.textContent("#results"), /cannot all hold/);
});

test("a derivation and a warning are in view beside long answers", async () => {
  await enter("a_rather_long_name(1..300). b :- a_rather_long_name(1), not a_rather_lung_name(2). { c(1..3) }.");
  await settled();
  assert.ok(await isInView(".card.warning"));
  await press("a_rather_long_name(1)");
  await page.waitForSelector("#why .claim");
  assert.ok(await isInView("#why .claim"));
  await picture("long");
});

test("an error links to its line", async () => {
  await enter(`a.\nb :- c d.\n${"e.\n".repeat(88)}`);
  await settled();
  await press("line 2");
  await page.waitForSelector(".is-error");
  await page.waitForFunction(() => document.querySelector(".cm-scroller").scrollTop < 20);
  assert.ok(await isInView(".is-error"));
});

test("no message advises a flag", async () => {
  const manyRules = Array.from({ length: 20 }, (_, step) => `p${step + 1} :- p${step}.`).join("\n");
  for (const [text, message] of [
    ["p(1..n). :- not p(1).", /#const n = 10/],
    ["n(0). n(s(X)) :- n(X).", /bound the new values/],
    [`p0.\n${manyRules}\n:- p20.`, /more statements/],
  ]) {
    await enter(text);
    await settled();
    assert.match(await page.textContent("#results"), message);
    assert.doesNotMatch(await page.textContent("#results"), /--[a-z]|-c /);
  }
});

test("Stop shows the best answer set so far", async () => {
  await enter(HARD_OPTIMUM);
  await page.waitForSelector(".model");
  await press("Stop");
  assert.equal(await settled(), "Stopped. This is the best answer set so far.");
  assert.match(await page.textContent(".model h3"), /costs \d+/);
  await picture("stopped");
  await enter("a.");
  assert.equal(await settled(), "1 answer set.");
});

test("Stop in a hard search shows no violation, since there may be an answer set", async () => {
  // The page must have been told of a rough model, or this would prove nothing.
  await page.evaluate(() => {
    const Real = Worker;
    window.Worker = function (address) {
      const worker = new Real(address);
      worker.addEventListener("message", ({ data }) => (window.hasRoughModel ||= data.violated?.length > 0));
      return worker;
    };
  });
  await enter(HARD_PROOF);
  await page.waitForFunction(() => window.hasRoughModel);
  await press("Stop");
  assert.equal(await settled(), "Stopped. It is not known whether there is an answer set.");
  assert.equal(await page.textContent("#verdict"), "UNKNOWN");
  assert.equal(await page.locator(".violated, .is-violated").count(), 0);
  await picture("stopped-unknown");
});

test("Stop during the explanation says that the model is final and the explanation missing", async () => {
  await page.evaluate(() => {
    const Real = Worker;
    window.Worker = function (address) {
      const worker = new Real(address);
      const stop = () => document.getElementById("stop").click();
      worker.addEventListener("message", ({ data }) => data.kind === "explanation" && stop());
      return worker;
    };
  });
  await press("Run");
  assert.equal(await settled(), "There is no answer set.");
  assert.match(await page.textContent("#caveat"), /model below is final.*explanation was not finished/);
  assert.equal(await page.locator(".violated").count(), 1);
  assert.equal(await page.locator(".explanation").count(), 0);
  await picture("stopped-explaining");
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

test("markup in a link stays text", async () => {
  const markup = `<img src=x onerror=alert(1)></code><script>alert(2)</script>&amp;+%`;
  const text = `p("${markup}").\n:- p(X), not q("${markup}").`;
  await enter(text);
  await press("Copy link");
  const link = await page.inputValue("#notice input");
  await type("");
  await page.goto("about:blank");
  await page.goto(link);
  assert.equal(await program(), text);
  await press("Run");
  await settled();
  await page.click("button.atom");
  await page.waitForSelector("#why .claim");
  await page.locator(".is-violated").first().hover();
  assert.ok((await page.textContent(".cm-tooltip")).includes(markup));
  assert.equal(await page.textContent("button.atom"), `p("${markup}")`);
  assert.equal(await page.locator("body img[src], body script").count(), 0);
  await picture("markup");
});

test("the keyboard alone reaches an atom and a repair", async () => {
  await openExample("Guests without seats");
  const tabTo = async (selector) => {
    for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses += 1) {
      assert.ok(presses < 60, selector);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  };
  await tabTo("button.atom");
  await page.waitForSelector("#why .claim");
  await tabTo(".suspect > button");
  assert.match(await settled(), /^\d+ answer set/);
});

test("a phone in the dark needs no sideways scrolling, and sees the line and the link", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: "dark" });
  for (const label of [
    "One exam too many",
    "Guests without seats",
    "A bakery that is late",
    "A ward with too few nurses",
  ]) {
    await openExample(label);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.equal(await page.evaluate(() => document.getElementById("panels").scrollWidth), 360);
  }
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 24, 29)");
  await page.locator(".model .place").first().click();
  await page.waitForFunction(() => document.querySelector(".cm-scroller").scrollTop > 0);
  assert.ok(await isInView(".is-violated"));
  await picture("phone");
  await page.locator(".explanation").scrollIntoViewIfNeeded();
  await press("Copy link");
  assert.ok(await isInView("#notice input"));
  await picture("phone-link");
});
