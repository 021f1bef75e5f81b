// The tabs that show plain text: the answer as the command line prints it, and the ground program.

import { start } from "sseq/internal";
import { button, type Content, element } from "./elements.ts";
import { copy, save } from "./files.ts";
import { notify } from "./notice.ts";
import { constantsOf, FILE, type Program } from "./program.ts";
import { countOf, type Prose } from "./prose.ts";

/** A browser takes seconds to lay out more. Copying and saving take all. */
const MOST_SHOWN = 200_000;

export function textView(text: string, fileName: string, remark = ""): Content[] {
  const copyAll = async (): Promise<void> =>
    (await copy(text))
      ? notify("news", "Copied.")
      : notify("alarm", "The browser does not allow copying. Select the text.");
  const tools = [button("small", "Copy", copyAll), button("small", "Save", () => save(fileName, text))];
  return [
    element("div", "choices", ...tools, element("span", "faint", remark)),
    element("pre", "card text", text.slice(0, MOST_SHOWN)),
    text.length > MOST_SHOWN && element("p", "faint", "That is only its beginning. Copy or save it to have all."),
  ];
}

export class GroundView {
  private stopJob = (): void => {};
  /** What is shown, or is being grounded. */
  private grounded = "";

  constructor(
    private readonly panel: HTMLElement,
    private readonly prose: Prose,
  ) {}

  private put(...parts: Content[]): void {
    this.panel.replaceChildren(element("div", "", ...parts));
  }

  stop(): void {
    this.stopJob();
    this.grounded = "";
  }

  show({ text, options }: Program): void {
    const constants = constantsOf(options);
    const key = JSON.stringify([text, constants]);
    if (key === this.grounded) return;
    this.stop();
    this.grounded = key;
    const giveUp = button("small", "Stop grounding", () => {
      this.stop();
      this.put(element("p", "faint", "The grounding was stopped."));
    });
    this.put(element("div", "choices", "Grounding…", giveUp));
    this.stopJob = start({ name: FILE, text, job: { ground: { constants } } }, (event) => {
      if (event.kind === "output") {
        const size = countOf(event.text.split("\n").length - 1, "line");
        this.put(...textView(event.text, "ground.lp", `${size}. Facts are taken out of the rules that use them.`));
      } else if (event.kind === "errors") {
        this.put(...event.messages.map((message) => this.prose.message("error", message)));
      } else if (event.kind === "outOfMemory") {
        this.put(element("p", "card error", "The ground program does not fit into memory."));
      } else if (event.kind === "fault") {
        this.put(this.prose.message("error", event.message));
      }
    });
  }
}
