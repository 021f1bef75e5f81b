// What the tests of the page share: a server, a browser, and the steps of a user.
// With SCREENSHOTS=FOLDER, the tests leave a picture of each state there.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { after, afterEach, before, beforeEach } from "node:test";
import { chromium } from "playwright-core";

const TYPES = { html: "text/html", js: "text/javascript", css: "text/css" };

/** Serves `folder` from below the root, and without a media type for WebAssembly, as a plain host may do it. */
export async function serve(folder, headers = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const name = /^\/sseq\/((?:\w+\/)?[\w.]+\.[a-z]+)$/.exec(request.url)?.[1] ?? "index.html";
    requests.push(name);
    response.writeHead(200, {
      "Content-Type": TYPES[name.split(".").at(-1)] ?? "application/octet-stream",
      ...headers,
    });
    response.end(await readFile(new URL(name, folder)).catch(() => ""));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return { address: `http://127.0.0.1:${server.address().port}/sseq/`, requests, close };
}

export const DIST = new URL("../dist/", import.meta.url);

export const launch = () => chromium.launch({ executablePath: process.env.CHROMIUM });

export let address, context, page;
let server, browser, troubles;

export async function newTab() {
  const tab = await context.newPage();
  tab.setDefaultTimeout(Number(process.env.PATIENCE ?? 120_000));
  tab.on("pageerror", (error) => troubles.push(error.message));
  tab.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  tab.on(
    "request",
    (request) => request.url().startsWith(address) || request.url().startsWith("blob:") || troubles.push(request.url()),
  );
  await tab.goto(address);
  return tab;
}

/** Gives each test a new `page` that has solved the first example. No test may cause an error, or ask another host. */
export function withPage() {
  before(async () => {
    server = await serve(DIST);
    address = server.address;
    browser = await launch();
  });
  after(async () => {
    await browser.close();
    server.close();
  });
  beforeEach(async () => {
    troubles = [];
    context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
    page = await newTab();
    await settled();
  });
  afterEach(async () => {
    await context.close();
    assert.deepEqual(troubles, []);
  });
}

export async function settled(tab = page) {
  await tab.waitForSelector("[data-state=done], [data-state=failed], [data-state=stopped]");
  return tab.textContent("#status");
}

export async function type(text, tab = page) {
  await tab.click(".cm-content");
  await tab.keyboard.press("Control+a");
  await tab.keyboard.insertText(text);
}

export async function enter(text) {
  await type(text);
  await page.keyboard.press("Control+Enter");
}

export async function openExample(label, tab = page) {
  await tab.selectOption("#examples", { label });
  return settled(tab);
}

export async function show(label) {
  await page.selectOption("#show", { label });
  return settled();
}

export const program = async (tab = page) => (await tab.locator(".cm-line").allTextContents()).join("\n");
export const ownPrograms = (tab = page) => tab.locator("optgroup[label='Your programs'] option").allTextContents();
export const texts = (selector) => page.locator(selector).allTextContents();
export const marked = async (kind) => (await texts(`.is-${kind}`)).join("");
export const press = (name) => page.getByRole("button", { name, exact: true }).first().click();
export const openTab = (name) => page.getByRole("tab", { name }).click();
export const picture = (name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });

/** Whether a user sees it without scrolling: it is on the screen, and nothing covers it. */
export const isInView = (selector) =>
  page
    .locator(selector)
    .first()
    .evaluate((element) => {
      const { left, top, height } = element.getClientRects()[0];
      return element.contains(document.elementFromPoint(left + 5, top + height / 2));
    });
