// The colours of a program.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

interface State {
  /** Block comments nest. */
  commentDepth: number;
}

const TOKENS: [RegExp, string | null][] = [
  [/^%.*/, "comment"],
  [/^"(?:[^"\\]|\\.)*"?/, "string"],
  [/^(?:#[a-z]+\+?|not(?![\w']))/, "keyword"],
  [/^_*[a-z][\w']*/, null],
  [/^(?:_*[A-Z][\w']*|_)/, "variableName"],
  [/^\d\w*/, "number"],
  [/^:[-~]/, "keyword"],
];

function token(stream: StringStream, state: State): string | null {
  if (stream.match("%*")) {
    state.commentDepth += 1;
    return "comment";
  }
  if (state.commentDepth > 0) {
    if (stream.match("*%")) state.commentDepth -= 1;
    else stream.next();
    return "comment";
  }
  const found = TOKENS.find(([pattern]) => stream.match(pattern));
  if (!found) stream.next();
  return found?.[1] ?? null;
}

export const answerSetProgramming: Extension = [
  StreamLanguage.define<State>({
    startState: () => ({ commentDepth: 0 }),
    token,
    languageData: { commentTokens: { line: "%" } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: "var(--faint)" },
      { tag: tags.keyword, color: "var(--keyword)", fontWeight: "600" },
      { tag: tags.variableName, color: "var(--accent)" },
      { tag: [tags.number, tags.string], color: "var(--value)" },
    ]),
  ),
];
