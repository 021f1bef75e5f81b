// The user's own programs, in the browser's storage.
//
// Each has a key of its own, and none is ever pushed out. A tab writes under a key only while that holds what the tab
// last saw there, so no tab overwrites the work of another. An example, a link or a file is stored once it is edited.

import { type Program, readOptions, USUAL } from "./program.ts";

export interface Draft extends Program {
  key: string;
  /** In milliseconds since 1970, or 0 if that is not known. */
  changed: number;
}

const PREFIX = "sseq.draft.";
/** In the storage of the tab: what it has open. */
const OPEN = "sseq.open";
/** The first release had one text, and a list of earlier ones. They are read where they are. */
const OLD_TEXT = "sseq.program";
const OLD_LIST = "sseq.earlier";

/** A browser may refuse its storage or have no room in it, and what is there may be damaged. */
function attempt<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

function readDraft(key: string, json: string | null): Draft | undefined {
  const { text, options, changed } = attempt(() => JSON.parse(json ?? "")) ?? {};
  return typeof text === "string"
    ? { key, text, options: readOptions(options), changed: Number(changed) || 0 }
    : undefined;
}

const stored = (key: string): Draft | undefined => attempt(() => readDraft(key, localStorage.getItem(key)));

function oldList(): string[] {
  const list: unknown = attempt(() => JSON.parse(localStorage.getItem(OLD_LIST) ?? "[]"));
  return Array.isArray(list) ? list.filter((text) => typeof text === "string") : [];
}

function oldDrafts(): Draft[] {
  const texts = new Set([attempt(() => localStorage.getItem(OLD_TEXT)) ?? "", ...oldList()]);
  return [...texts].map((text) => ({ key: OLD_TEXT, text, options: USUAL, changed: 0 }));
}

export class Drafts {
  /** What the open program was when this tab last stored or opened it. Null while it is not the user's own. */
  private own: Draft | null = null;
  /** Those for which the storage had no room. */
  private readonly unstored = new Map<string, Draft>();

  get isOwn(): boolean {
    return this.own !== null;
  }

  /** Whether some program would be lost with this tab. */
  get hasUnstored(): boolean {
    return this.unstored.size > 0;
  }

  /** Whether the open program would be. */
  get isUnstored(): boolean {
    return this.own !== null && this.unstored.has(this.own.key);
  }

  /** The latest first. */
  list(): Draft[] {
    const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) ?? [];
    const drafts = [...new Set([...keys, ...this.unstored.keys()])].flatMap((key) => this.find(key) ?? []);
    const all = [...drafts.sort((one, other) => other.changed - one.changed), ...oldDrafts()];
    return all.filter(({ text }) => text.trim() !== "");
  }

  private find(key: string): Draft | undefined {
    return this.unstored.get(key) ?? stored(key);
  }

  /** What this tab had before a reload, or else the latest of the user's programs. */
  restore(): Program | undefined {
    const json = attempt(() => sessionStorage.getItem(OPEN)) ?? null;
    const reloaded = readDraft(attempt(() => JSON.parse(json ?? "").key) ?? "", json);
    const draft = reloaded ?? this.list()[0];
    if (!draft) return undefined;
    this.open(draft.key ? draft : { text: draft.text, options: draft.options });
    // Another tab may have changed it since.
    if (this.own && !this.list().some(({ text }) => text === draft.text)) this.edit(draft);
    return draft;
  }

  open(program: Program | Draft): void {
    this.own = "key" in program ? program : null;
    this.rememberInTab(program);
  }

  /** Leaves the stored version as it is. The next edit begins another. */
  branch(): void {
    this.own = null;
  }

  edit({ text, options }: Program): void {
    const { own } = this;
    const isAsLeft = own !== null && this.find(own.key)?.text === own.text;
    const key = isAsLeft ? own.key : PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
    const draft = { key, text, options, changed: Date.now() };
    this.own = draft;
    this.unstored.set(key, draft);
    this.storeAll();
    this.rememberInTab(draft);
  }

  changeOptions(program: Program): void {
    if (this.own) this.edit(program);
    else this.rememberInTab(program);
  }

  /** Deletes the open program. */
  forget(): void {
    const { own } = this;
    if (!own) return;
    this.own = null;
    attempt(() => {
      if (own.key === OLD_TEXT) {
        if (localStorage.getItem(OLD_TEXT) === own.text) localStorage.removeItem(OLD_TEXT);
        localStorage.setItem(OLD_LIST, JSON.stringify(oldList().filter((text) => text !== own.text)));
      } else if (this.unstored.has(own.key) || stored(own.key)?.text === own.text) {
        localStorage.removeItem(own.key);
      }
    });
    this.unstored.delete(own.key);
    this.storeAll();
  }

  private storeAll(): void {
    for (const { key, ...rest } of this.unstored.values()) {
      attempt(() => {
        localStorage.setItem(key, JSON.stringify(rest));
        this.unstored.delete(key);
      });
    }
  }

  private rememberInTab({ text, options }: Program): void {
    attempt(() => {
      // If the new value has no room, the old one must not come back in its place.
      sessionStorage.removeItem(OPEN);
      sessionStorage.setItem(OPEN, JSON.stringify({ key: this.own?.key ?? "", text, options }));
    });
  }
}
