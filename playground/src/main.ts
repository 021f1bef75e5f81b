// Ties the editor, the solver and the results together.

import { Editor } from "./editor.ts";
import { button, byId, type Content, element } from "./elements.ts";
import type { Model } from "./protocol.ts";
import { Results } from "./results.ts";
import { Run } from "./run.ts";
import { start } from "./solver.ts";
import { earlierPrograms, linkTo, setAside, storedProgram, storeProgram, takeLinkedProgram } from "./storage.ts";

/** The texts of `instances/`, by path. The bundler fills it in. */
declare const EXAMPLES: Record<string, string>;

const FIRST_EXAMPLE = "map.lp";
const FIRST_MODELS = 5;
const LONGEST_LABEL = 40;

const menu = byId("examples", HTMLSelectElement);
const runButton = byId("run", HTMLButtonElement);
const stopButton = byId("stop", HTMLButtonElement);
const resultArea = byId("results", HTMLElement);

let current: Run | null = null;
let stopRun = (): void => {};
let stopWhy = (): void => {};
let isDrawingDue = false;

const stored = storedProgram();
const editor = new Editor(byId("editor", HTMLElement), stored ?? EXAMPLES[FIRST_EXAMPLE] ?? "", () => {
  if (storeProgram(editor.text)) notify();
  else notify("This browser cannot store the program, so it will not survive a reload.");
  drawState();
});

const results = new Results({
  goTo: (line) => editor.goTo(line),
  keep: whileFresh((constraint) => {
    editor.keep(constraint);
    solve();
  }),
  repair: whileFresh((repair) => {
    editor.apply(repair);
    offerUndo("The repair has been applied.").focus();
    solve();
  }),
  why: askWhy,
  listMore: whileFresh(() => solve(4 * (current?.wanted ?? 1))),
});

function isStale(): boolean {
  return current !== null && current.text !== editor.text;
}

/** The places of a result mean nothing in a text that has changed. */
function whileFresh<Arguments extends unknown[]>(act: (...given: Arguments) => void): (...given: Arguments) => void {
  return (...given) => (isStale() ? runButton.focus() : act(...given));
}

function notify(...content: Content[]): void {
  byId("notice", HTMLElement).replaceChildren(...(content.length > 0 ? [element("p", "", ...content)] : []));
}

function offerUndo(news: string): HTMLElement {
  const undo = button("", "Undo", () => {
    editor.undo();
    solve();
    runButton.focus();
  });
  notify(news, undo);
  return undo;
}

function drawState(): void {
  if (!current?.isRunning && document.activeElement === stopButton) runButton.focus();
  stopButton.disabled = !current?.isRunning;
  byId("progress", HTMLElement).textContent =
    current?.isRunning && current.progress ? `sseq is ${current.progress}.` : "";
  byId("stale", HTMLElement).hidden = !isStale();
  resultArea.classList.toggle("is-stale", isStale());
  const chips = editor.keptLines.map((line) => {
    const chip = button("chip", `line ${line} ✕`, () => {
      editor.release(line);
      solve();
    });
    chip.setAttribute("aria-label", `Stop keeping line ${line}`);
    return chip;
  });
  const kept = element("p", "", "Kept if at all possible: ", ...chips);
  const area = byId("kept", HTMLElement);
  if (area.textContent !== kept.textContent) area.replaceChildren(...(chips.length > 0 ? [kept] : []));
}

function draw(): void {
  isDrawingDue = false;
  const status = byId("status", HTMLElement);
  const headline = current?.headline ?? "Run, or Ctrl-Enter, solves the program.";
  if (status.textContent !== headline) status.textContent = headline;
  document.body.dataset.state = current?.state ?? "idle";
  const hadFocus = byId("output", HTMLElement).contains(document.activeElement);
  if (current) results.show(current, resultArea);
  else resultArea.replaceChildren();
  if (!isStale()) editor.mark(current?.marks ?? []);
  drawState();
  if (hadFocus && document.activeElement === document.body) byId("output", HTMLElement).focus();
}

function stop(): void {
  stopRun();
  stopWhy();
  if (current?.isRunning) current.state = "stopped";
}

function solve(models = FIRST_MODELS): void {
  stop();
  const run = (current = new Run(editor.text, editor.keptLines, models));
  stopRun = start({ kind: "run", text: run.text, keptLines: run.keptLines, models }, (event) => {
    run.take(event);
    if (event.kind === "progress") return drawState();
    if (!isDrawingDue) setTimeout(draw);
    isDrawingDue = true;
  });
  draw();
}

function askWhy(atom: string, { state }: Model, panel: HTMLElement): void {
  stopWhy();
  const title = element("h4", "", "Why ", element("code", "", atom), "?");
  const answer = (...parts: HTMLElement[]): void => panel.replaceChildren(title, ...parts);
  const say = (text: string): void => answer(element("p", "faint", text));
  say("Looking for its derivation…");
  const end = start({ kind: "why", text: current?.text ?? "", atom, state }, (event) => {
    if (event.kind === "explanation" && event.sections.length > 0) {
      answer(...event.sections.map((section) => results.section({ ...section, title: "" })));
    } else if (["explanation", "errors", "outOfMemory", "fault"].includes(event.kind)) {
      say("sseq could not find its derivation.");
    }
  });
  stopWhy = () => {
    end();
    panel.replaceChildren();
  };
}

function fillMenu(): void {
  const group = (label: string, options: HTMLOptionElement[]): HTMLElement[] =>
    options.length > 0 ? [Object.assign(element("optgroup", "", ...options), { label })] : [];
  const own = earlierPrograms().map((text) => new Option(text.trim().split("\n")[0]?.slice(0, LONGEST_LABEL), text));
  const examples = Object.entries(EXAMPLES).map(([path, text]) => new Option(path, text));
  menu.replaceChildren(
    new Option("Examples…", ""),
    ...group("Examples", examples),
    ...group("Your earlier programs", own),
  );
}

function open(text: string, news: string): void {
  const isOwn = editor.text !== text && editor.text.trim() !== "" && !Object.values(EXAMPLES).includes(editor.text);
  if (isOwn) setAside(editor.text);
  stop();
  current = null;
  editor.replace(text);
  if (isOwn) {
    offerUndo(`${news} Your own is now in the menu of examples.`);
    fillMenu();
  }
  draw();
}

function openLink(): boolean {
  const text = takeLinkedProgram();
  if (text !== null) open(text, "The program of the link has been opened.");
  return text !== null;
}

async function share(): Promise<void> {
  const field = Object.assign(element("input", ""), { value: linkTo(editor.text), readOnly: true, ariaLabel: "Link" });
  try {
    await navigator.clipboard.writeText(field.value);
    notify("Copied. The link holds the whole program.", field);
  } catch {
    notify("This link holds the whole program.", field);
    field.select();
  }
}

runButton.addEventListener("click", () => solve());
stopButton.addEventListener("click", () => {
  stop();
  draw();
});
byId("share", HTMLButtonElement).addEventListener("click", share);
menu.addEventListener("change", () => {
  if (!menu.value) return;
  open(menu.value, "The program has been opened.");
  solve();
});
byId("editor", HTMLElement).addEventListener("input", () => (menu.value = ""));
addEventListener("hashchange", openLink);
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  solve();
});

fillMenu();
// What comes from a link or from an earlier visit waits for the user, since it may be what has brought the tab down.
if (!openLink() && stored === null) solve();
else draw();
