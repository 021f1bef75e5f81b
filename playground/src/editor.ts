// The editor, with the marks of a run and the constraints that the user wants kept.

import { defaultKeymap, history, historyKeymap, isolateHistory, undo } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, forEachDiagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import type { Group, Mark, Repair, Stretch } from "sseq/internal";
import { answerSetProgramming } from "./language.ts";
import { type Change, marking } from "./marking.ts";
import { withoutFlags } from "./prose.ts";
import type { Kept } from "./run.ts";

const SEVERITIES: Record<Mark["kind"], Diagnostic["severity"]> = {
  error: "error",
  violated: "error",
  warning: "warning",
  believed: "warning",
  conflict: "info",
  needed: "info",
};

/** Replacing less than this is a correction, and no new program. */
const SHORTEST_PROGRAM = 20;

const keep = StateEffect.define<Stretch>();
/** By where the statement begins. */
const release = StateEffect.define<number>();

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
        marks = marks.update({ filter: (from) => from !== effect.value });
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

function isRewritten({ changes, startState }: ViewUpdate): boolean {
  let isAllReplaced = false;
  changes.iterChangedRanges((from, to) => (isAllReplaced ||= from === 0 && to === startState.doc.length));
  return isAllReplaced && startState.doc.length > SHORTEST_PROGRAM;
}

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension[];

  /** `onEdit` is told whether one edit has replaced the whole program. */
  constructor(parent: HTMLElement, onEdit: (isRewritten: boolean) => void) {
    this.extensions = [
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
      EditorView.updateListener.of((update) => update.docChanged && onEdit(isRewritten(update))),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get kept(): Kept[] {
    const { state } = this.view;
    const all: Kept[] = [];
    state.field(kept).between(0, state.doc.length, (from) => {
      const line = state.doc.lineAt(from);
      // The solver's columns count characters.
      all.push({ from, line: line.number, column: [...state.sliceDoc(line.from, from)].length + 1 });
    });
    return all;
  }

  /** The kinds of the marks that the text has. */
  get markKinds(): string[] {
    const kinds = this.kept.length > 0 ? ["kept"] : [];
    forEachDiagnostic(this.view.state, ({ markClass = "" }) => kinds.push(markClass.replace("is-", "")));
    return kinds;
  }

  isKept(statement: Stretch): boolean {
    const all = this.kept;
    return all.length > 0 && all.some(({ from }) => from === positionsIn(this.text)(statement).from);
  }

  keep(statement: Stretch): void {
    this.view.dispatch({ effects: keep.of(positionsIn(this.text)(statement)) });
  }

  release({ from }: Kept): void {
    this.view.dispatch({ effects: release.of(from) });
  }

  mark(marks: Mark[]): void {
    const place = positionsIn(this.text);
    const diagnostics = marks.map((mark) => ({
      ...place(mark),
      severity: SEVERITIES[mark.kind],
      markClass: `is-${mark.kind}`,
      message: withoutFlags(mark.message),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  private change(change: Change): void {
    const effects = EditorView.scrollIntoView(change.from, { y: "nearest", yMargin: 40 });
    this.view.dispatch({ changes: change, effects, annotations: isolateHistory.of("full") });
  }

  /** Another program begins, which is no edit and has a history of its own. */
  replace(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  writeMark(constraint: Group, words: string): void {
    const { from, to } = positionsIn(this.text)({ from: constraint.from, to: constraint.mark ?? 0 });
    // A kept place would override the mark.
    this.view.dispatch({ effects: release.of(from) });
    this.change(marking(this.text, from, constraint.mark === null ? null : to, words));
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
    this.view.dispatch({
      selection: { anchor: from, head: to },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
    this.view.focus();
  }
}
