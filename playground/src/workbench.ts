// Runs what is in the editor, and keeps the output up to date.

import { start } from "sseq/internal";
import type { Actions } from "./actions.ts";
import type { Editor } from "./editor.ts";
import { button, byId, element } from "./elements.ts";
import type { Form } from "./form.ts";
import { showLegend } from "./legend.ts";
import { notify } from "./notice.ts";
import { FILE, type Program } from "./program.ts";
import { Prose } from "./prose.ts";
import { Results } from "./results.ts";
import { Run, type Wanted } from "./run.ts";
import { asText, byline, caveat, headline, verdict } from "./summary.ts";
import { Tabs } from "./tabs.ts";
import { GroundView, textView } from "./texts.ts";
import { WhyPanel } from "./why.ts";

const AT_FIRST: Wanted = { answers: 5, options: 3 };

/** Setting a live region to what it has would have it read out again. */
function say(id: string, text: string): void {
  const place = byId(id, HTMLElement);
  if (place.textContent !== text) place.textContent = text;
}

export class Workbench {
  readonly prose = new Prose((line) => this.editor.goTo(line));
  readonly tabs = new Tabs(() => this.drawTab());
  private readonly runButton = byId("run", HTMLButtonElement);
  private readonly stopButton = byId("stop", HTMLButtonElement);
  private readonly why = new WhyPanel(this.prose);
  private readonly ground = new GroundView(byId("ground", HTMLElement), this.prose);
  private readonly results: Results;
  private run: Run | null = null;
  private stopRun = (): void => {};
  private isDrawingDue = false;

  constructor(
    private readonly editor: Editor,
    private readonly form: Form,
    onLayout: () => void,
  ) {
    this.results = new Results(byId("results", HTMLElement), this.actions(onLayout), this.prose);
    this.runButton.addEventListener("click", () => this.solve());
    this.stopButton.addEventListener("click", () => {
      this.stop();
      this.draw();
    });
  }

  get program(): Program {
    return { text: this.editor.text, options: this.form.options };
  }

  private get isStale(): boolean {
    return this.run !== null && this.run.program.text !== this.editor.text;
  }

  private actions(onLayout: () => void): Actions {
    /** The places of a result mean nothing in a text that has changed. */
    const whileFresh =
      <Given extends unknown[]>(act: (...given: Given) => void) =>
      (...given: Given): void =>
        this.isStale ? this.runButton.focus() : act(...given);
    return {
      goTo: (line) => this.editor.goTo(line),
      isKept: (constraint) => this.editor.isKept(constraint),
      keep: whileFresh((constraint) => {
        this.editor.keep(constraint);
        this.solve();
      }),
      mark: whileFresh((constraint, words) => {
        this.editor.writeMark(constraint, words);
        this.solveAndOfferUndo("The mark has been written.");
      }),
      repair: whileFresh((repair) => {
        this.editor.apply(repair);
        this.solveAndOfferUndo("The repair has been applied.");
      }),
      why: (atom, model) => this.why.ask(atom, model, this.run?.program ?? this.program),
      lay: (layout) => {
        const focused = document.activeElement?.id ?? "";
        this.form.layout = layout;
        onLayout();
        this.draw();
        document.getElementById(focused)?.focus();
      },
      listMore: whileFresh(() => {
        const { answers, options } = this.run?.wanted ?? AT_FIRST;
        this.solve({ answers: 4 * answers, options: 2 * options });
      }),
    };
  }

  private solveAndOfferUndo(news: string): void {
    const undo = button("small", "Undo", () => {
      this.editor.undo();
      this.solve();
      this.runButton.focus();
    });
    notify("news", news, undo);
    undo.focus();
    this.solve();
  }

  private stop(): void {
    this.stopRun();
    this.run?.end("stopped");
  }

  /** For another program. */
  clear(): void {
    this.stop();
    this.why.close();
    this.run = null;
    this.draw();
  }

  solve(wanted = AT_FIRST): void {
    this.stop();
    this.why.close();
    const run = new Run(this.program, this.editor.kept, wanted);
    this.run = run;
    this.stopRun = start({ name: FILE, text: run.program.text, job: run.job }, (event) => {
      if (event.kind === "kept" && !this.isStale)
        run.kept.forEach((one, index) => event.holds[index] || this.editor.release(one));
      const wasRefuted = run.isRefuted;
      run.take(event);
      if (event.kind === "progress" && run.isRefuted === wasRefuted) return this.drawState();
      if (!this.isDrawingDue) setTimeout(() => this.draw());
      this.isDrawingDue = true;
    });
    if (this.tabs.current === "guide") this.tabs.show("answer");
    this.draw();
  }

  /** What is cheap to draw, and may change with each key. */
  drawState(): void {
    const { run } = this;
    const isRunning = run?.state === "running";
    if (!isRunning && document.activeElement === this.stopButton) this.runButton.focus();
    this.stopButton.disabled = !isRunning;
    say("status", run ? headline(run) : "Run, or Ctrl-Enter, solves the program.");
    say("caveat", run ? caveat(run) : "");
    say("verdict", run && !isRunning && run.state !== "failed" ? verdict(run) : "");
    say("figures", run ? byline(run) : "");
    byId("stale", HTMLElement).hidden = !this.isStale;
    byId("panels", HTMLElement).classList.toggle("is-stale", this.isStale);
    this.drawKept();
    showLegend(this.editor.markKinds);
  }

  private drawKept(): void {
    const chips = this.editor.kept.map((kept, index) => {
      const place = kept.column > 1 ? `line ${kept.line}, column ${kept.column}` : `line ${kept.line}`;
      const chip = button("chip", `${place} ✕`, () => {
        // The statement may have moved since this was drawn.
        this.editor.kept.slice(index, index + 1).forEach((now) => this.editor.release(now));
        this.solve();
      });
      return Object.assign(chip, { ariaLabel: `Stop keeping ${place}` });
    });
    const line = element("p", "", chips.length > 0 && "Kept if at all possible: ", ...chips);
    const area = byId("kept", HTMLElement);
    // A button that is replaced while the solver reports could not be clicked.
    if (area.textContent !== line.textContent) area.replaceChildren(line);
  }

  private drawTab(): void {
    if (this.tabs.current === "ground") this.ground.show(this.program);
    else this.ground.stop();
    if (this.tabs.current !== "text") return;
    const { run } = this;
    const text = run?.state === "failed" ? [...run.errors, run.failure].join("\n\n") : run && asText(run);
    const parts = text ? textView(text, "answer.txt") : [element("p", "faint", "Run the program first.")];
    byId("text", HTMLElement).replaceChildren(element("div", "", ...parts));
  }

  private draw(): void {
    this.isDrawingDue = false;
    const panels = byId("panels", HTMLElement);
    const hadFocus = panels.contains(document.activeElement);
    document.body.dataset.state = this.run?.state ?? "idle";
    this.results.show(this.run, this.form.layout);
    if (!this.isStale) this.editor.mark(this.run?.marks ?? []);
    this.drawState();
    this.drawTab();
    if (hadFocus && document.activeElement === document.body) panels.focus({ preventScroll: true });
  }
}
