// The menu of the examples and of the user's own programs.

import type { Draft, Drafts } from "./drafts.ts";
import { element } from "./elements.ts";
import { type Program, USUAL } from "./program.ts";
import { countOf } from "./prose.ts";

interface Example {
  group: string;
  title: string;
  file: string;
  text: string;
  table?: string;
}

/** Those of `examples.json`, with their texts. The bundler fills it in. */
declare const EXAMPLES: Example[];

const FIRST_EXAMPLE = "map.lp";
const LONGEST_NAME = 32;
const WHEN = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "numeric", minute: "numeric" });

const programOf = ({ text, table = "" }: Pick<Example, "text" | "table">): Program => ({
  text,
  options: { ...USUAL, table },
});

export const firstExample = (): Program =>
  programOf(EXAMPLES.find(({ file }) => file === FIRST_EXAMPLE) ?? { text: "" });

export const isExample = (text: string): boolean => EXAMPLES.some((example) => example.text === text);

/** Versions of one program have the same first line, so their lengths and times tell them apart, or else a number. */
function labels(drafts: Draft[]): string[] {
  const seen = new Map<string, number>();
  return drafts.map(({ text, changed }) => {
    const lines = text.trim().split("\n");
    const name = (lines[0] ?? "").replace(/^%\s*/, "");
    const short = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;
    const label = [short, countOf(lines.length, "line"), changed > 0 && WHEN.format(changed)]
      .filter(Boolean)
      .join(" · ");
    const number = (seen.get(label) ?? 0) + 1;
    seen.set(label, number);
    return number > 1 ? `${label} (${number})` : label;
  });
}

export class Menu {
  private programs: Program[] = [];

  constructor(
    private readonly select: HTMLSelectElement,
    private readonly drafts: Drafts,
    open: (program: Program, isOwn: boolean) => void,
  ) {
    select.addEventListener("change", () => {
      const program = this.programs[select.selectedIndex - 1];
      // It is a list of things to open, and does not say what is open. So the same can be picked again.
      select.selectedIndex = 0;
      if (program) open(program, "key" in program);
    });
    // In a closed list an arrow would pick the first entry, again and again.
    select.addEventListener("keydown", (event) => {
      if (!["ArrowDown", "ArrowUp"].includes(event.key) || !("showPicker" in HTMLSelectElement.prototype)) return;
      event.preventDefault();
      select.showPicker();
    });
    addEventListener("storage", () => this.fill());
    this.fill();
  }

  fill(): void {
    const own = this.drafts.list();
    const groups = new Map<string, string[]>(own.length > 0 ? [["Your programs", labels(own)]] : []);
    for (const { group, title } of EXAMPLES) groups.set(group, [...(groups.get(group) ?? []), title]);
    this.programs = [...own, ...EXAMPLES.map(programOf)];
    const lists = [...groups].map(([label, titles]) =>
      Object.assign(element("optgroup", "", ...titles.map((title) => new Option(title))), { label }),
    );
    this.select.replaceChildren(new Option(own.length > 0 ? "Yours, and examples…" : "Examples…"), ...lists);
  }
}
