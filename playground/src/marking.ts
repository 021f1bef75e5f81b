// Writes a `%sseq` mark into a program.

export interface Change {
  from: number;
  to: number;
  insert: string;
}

/** All of a mark before its message. The weight is the first group. */
const HEAD = /^%sseq[ \t]*(?:(?:soft|hard)\b[ \t]*)?(?:\[([^\]@\n]*)[^\]\n]*\][ \t]*)?/;

/**
 * `statement` and `mark` are where they begin in `text`. A mark that is there keeps its message, and `[@2]` in `words`
 * keeps its weight.
 */
export function marking(text: string, statement: number, mark: number | null, words: string): Change {
  const head = mark === null ? null : HEAD.exec(text.slice(mark));
  const written = `%sseq ${words.replace("[@", () => `[${head?.[1] ?? 1}@`)}`;
  if (mark !== null && head) {
    const to = mark + head[0].length;
    return { from: mark, to, insert: text[to] === '"' ? `${written} ` : written };
  }
  // A mark is about the next statement, and takes the rest of its line.
  const before = text.slice(text.slice(0, statement).lastIndexOf("\n") + 1, statement);
  const insert = before.trim() === "" ? `${written}\n${before}` : `\n${written}\n`;
  return { from: statement, to: statement, insert };
}
