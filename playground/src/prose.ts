// The solver's sentences, as they are shown on the page.

import { button, type Content, element } from "./elements.ts";
import { FILE } from "./program.ts";

export const countOf = (count: number, thing: string): string =>
  `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;

export const byName = new Intl.Collator("en", { numeric: true }).compare;

/** The solver gives advice on a flag in a clause of its own, and the page has no flags. */
export const withoutFlags = (text: string): string =>
  text
    .replace("`--minimize-variable`", "Minimise")
    .replace(/; [^;`]*`(?:--[a-z]|-c )[^`]*`[^;.]*|(?<=\.) `--[a-z][^`]*`[^.]*\./g, "");

export class Prose {
  constructor(private readonly goTo: (line: number) => void) {}

  line(line: number): HTMLElement {
    return button("link place", `line ${line}`, () => this.goTo(line));
  }

  /** With its code as code and its places as links. */
  sentence(text: string): Content[] {
    const pieces = withoutFlags(text).split(new RegExp(`(\`[^\`]*\`|\\b${FILE}:\\d+)`));
    return pieces.map((piece, index) => {
      if (index % 2 === 0) return piece;
      return piece.startsWith("`") ? element("code", "", piece.slice(1, -1)) : this.line(Number(piece.split(":")[1]));
    });
  }

  /** An error or a warning. The lines of its excerpt must stay as they are, and the rest may wrap. */
  message(kind: "error" | "warning", text: string): HTMLElement {
    const [body = "", help] = text.split(/(?:\n +\|)?\n += help: /);
    const [title = "", ...rest] = body.replace(/^(?:error|warning): /, "").split("\n");
    const line = new RegExp(`^ *--> ${FILE}:(\\d+)`).exec(rest[0] ?? "")?.[1];
    const excerpt = rest.filter((row) => !/^ *(?:-->.*|\|)$/.test(row)).join("\n");
    const lead = element("b", "", kind === "error" ? "Error" : "Warning");
    const place = line
      ? [" in ", this.line(Number(line))]
      : rest[0]?.includes("<constant>")
        ? [" in the constants"]
        : [];
    return element(
      "div",
      `card ${kind}`,
      element("p", "", lead, ...place, ": ", ...this.sentence(title)),
      excerpt && element("pre", "", excerpt),
      help && element("p", "", element("b", "", "Help: "), ...this.sentence(help)),
    );
  }
}
