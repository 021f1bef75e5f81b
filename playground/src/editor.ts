// The editor, with the marks of a run and the constraints that the user wants kept.

import { defaultKeymap, history, historyKeymap, isolateHistory, undo } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { type ChangeSpec, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { answerSetProgramming } from "./language.ts";
import type { Mark, Repair, Stretch } from "./protocol.ts";

const SEVERITIES: Record<Mark["kind"], Diagnostic["severity"]> = {
  error: "error",
  violated: "error",
  warning: "warning",
  believed: "warning",
  conflict: "info",
  needed: "info",
};

const keep = StateEffect.define<Stretch>();
const release = StateEffect.define<Stretch>();

/** The statements that are kept. They move with the text, and one that is edited is released. */
const kept = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { changes, effects }) {
    marks = marks.update({ filter: (from, to) => !changes.touchesRange(from + 1, to - 1) }).map(changes);
    for (const effect of effects) {
      if (effect.is(keep)) {
        marks = marks.update({
          add: [Decoration.mark({ class: "is-kept" }).range(effect.value.from, effect.value.to)],
        });
      } else if (effect.is(release)) {
        marks = marks.update({ filter: (from) => from < effect.value.from || from > effect.value.to });
      }
    }
    return marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Turns the solver's bytes into the editor's positions, which count UTF-16. */
function positionsIn(text: string): (stretch: Stretch) => Stretch {
  const bytes = new TextEncoder().encode(text);
  // The solver does not count a byte order mark.
  const skipped = text.startsWith("\ufeff") ? 3 : 0;
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const position = (byte: number): number =>
    bytes.length === text.length
      ? Math.min(byte, text.length)
      : decoder.decode(bytes.subarray(0, byte + skipped)).length;
  return ({ from, to }) => ({ from: position(from), to: position(to) });
}

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, text: string, onChange: () => void) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      answerSetProgramming,
      kept,
      // Ctrl-Enter belongs to the page.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of((update) => update.docChanged && onChange()),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get keptLines(): number[] {
    const lines = new Set<number>();
    const { state } = this.view;
    state.field(kept).between(0, state.doc.length, (from) => void lines.add(state.doc.lineAt(from).number));
    return [...lines];
  }

  keep(statement: Stretch): void {
    this.view.dispatch({ effects: keep.of(positionsIn(this.text)(statement)) });
  }

  release(line: number): void {
    this.view.dispatch({ effects: release.of(this.view.state.doc.line(line)) });
  }

  mark(marks: Mark[]): void {
    const place = positionsIn(this.text);
    const diagnostics = marks.map((mark) => ({
      ...place(mark),
      severity: SEVERITIES[mark.kind],
      markClass: `is-${mark.kind}`,
      message: mark.message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  private change(changes: ChangeSpec): void {
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  replace(text: string): void {
    this.mark([]);
    this.change({ from: 0, to: this.view.state.doc.length, insert: text });
  }

  apply(repair: Repair): void {
    this.change({ ...positionsIn(this.text)(repair), insert: repair.insert });
  }

  undo(): void {
    undo(this.view);
  }

  goTo(line: number): void {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }
}
