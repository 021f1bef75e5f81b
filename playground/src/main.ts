// Ties the parts of the page together, and opens, stores and shares programs.

import { load } from "sseq/internal";
import { Drafts } from "./drafts.ts";
import { Editor } from "./editor.ts";
import { button, byId, element } from "./elements.ts";
import { copy, readProgram, save } from "./files.ts";
import { Form } from "./form.ts";
import { guide } from "./guide.ts";
import { linkTo, takeLinkedProgram } from "./links.ts";
import { firstExample, isExample, Menu } from "./menu.ts";
import { clearNotice, notify } from "./notice.ts";
import { type Program, USUAL } from "./program.ts";
import { Workbench } from "./workbench.ts";

const USUAL_NAME = "program.lp";

const drafts = new Drafts();
const restored = drafts.restore();
let fileName = USUAL_NAME;

const editor = new Editor(byId("editor", HTMLElement), (isRewritten) => {
  if (isRewritten) drafts.branch();
  drafts.edit(workbench.program);
  if (drafts.isUnstored)
    warnOfStorage(
      "The browser cannot store this program, so it will be lost when this tab is closed.",
      workbench.program,
    );
  else clearNotice();
  showProgramState();
  workbench.drawState();
});
const form = new Form(() => {
  drafts.changeOptions(workbench.program);
  workbench.solve();
});
const workbench: Workbench = new Workbench(editor, form, () => drafts.changeOptions(workbench.program));
const menu = new Menu(byId("examples", HTMLSelectElement), drafts, (program, isOwn) => {
  open(program);
  if (!isOwn) workbench.solve();
});

function showProgramState(): void {
  menu.fill();
  form.suit(editor.text);
  byId("forget", HTMLButtonElement).disabled = !drafts.isOwn;
}

function warnOfStorage(warning: string, { text }: Program): void {
  const name = fileName;
  notify(
    "alarm",
    warning,
    button("small", "Save it as a file", () => save(name, text)),
  );
}

function put(program: Program): void {
  editor.replace(program.text);
  form.options = program.options;
  workbench.clear();
  showProgramState();
}

function open(program: Program): void {
  const left = workbench.program;
  if (left.text.trim() === "" || left.text === program.text) clearNotice();
  else if (drafts.isUnstored)
    warnOfStorage("The browser cannot store your own program. The menu has it only until this tab is closed.", left);
  else if (drafts.isOwn) notify("news", "Your own program is in the menu.");
  else if (isExample(left.text) || workbench.tabs.current === "guide") clearNotice();
  else
    notify(
      "news",
      "The program before was not changed here, so it is not stored.",
      button("small", "Back to it", () => open(left)),
    );
  fileName = USUAL_NAME;
  drafts.open(program);
  put(program);
}

function openLink(): void {
  const program = takeLinkedProgram();
  if (program) open(program);
}

async function openFile(file: File | undefined): Promise<void> {
  if (!file) return;
  try {
    open({ text: await readProgram(file), options: USUAL });
    fileName = file.name.replace(/\.gz$/, "");
  } catch (error) {
    notify("alarm", `sseq ${error instanceof Error ? error.message : "cannot read the file"}.`);
  }
}

function forget(): void {
  const forgotten = workbench.program;
  drafts.forget();
  const empty = { text: "", options: USUAL };
  drafts.open(empty);
  put(empty);
  const undo = button("small", "Undo", () => {
    open(forgotten);
    drafts.edit(forgotten);
    showProgramState();
  });
  notify("news", "The program has been deleted from this browser.", undo);
}

async function share(): Promise<void> {
  const field = Object.assign(element("input", ""), {
    value: linkTo(workbench.program),
    readOnly: true,
    ariaLabel: "Link",
  });
  const isCopied = await copy(field.value);
  notify("news", isCopied ? "Copied. The link holds the whole program." : "This link holds the whole program.", field);
  if (!isCopied) field.select();
}

const onClick = (id: string, act: () => unknown): void => byId(id, HTMLButtonElement).addEventListener("click", act);
const picker = byId("picker", HTMLInputElement);
const fileMenu = byId("file-menu", HTMLElement);

onClick("share", share);
onClick("new", () => {
  open({ text: "", options: USUAL });
  editor.goTo(1);
});
onClick("open", () => picker.click());
onClick("save", () => save(fileName, editor.text));
onClick("forget", forget);
fileMenu.addEventListener("click", () => fileMenu.hidePopover());
picker.addEventListener("change", async () => {
  await openFile(picker.files?.[0]);
  // Else the same file could not be opened again.
  picker.value = "";
});
addEventListener("hashchange", openLink);
addEventListener("beforeunload", (event) => drafts.hasUnstored && event.preventDefault());
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  workbench.solve();
});
byId("guide", HTMLElement).append(
  ...guide(workbench.prose, (text) => {
    open({ text, options: USUAL });
    workbench.solve();
  }),
);

// From now on the page needs no network. If this fails, a run tries again and says so.
load().catch(() => {});
const linked = takeLinkedProgram();
put(restored ?? firstExample());
// What comes from a link or from an earlier visit waits for the user, since it may be what has brought the tab down.
if (linked) open(linked);
else if (!restored) workbench.solve();
