// A program with the options that it is run with, as it is stored and linked.

const SHOWINGS = ["first", "all", "optimal", "brave", "cautious", "closest"] as const;

export interface Options {
  show: (typeof SHOWINGS)[number];
  project: boolean;
  /** As the user has typed them. */
  constants: string;
  /** A variable of `&diff`. */
  minimize: string;
  /** The predicate that is shown as a table, as in `on/3`, and how often that has been turned. */
  table: string;
  turns: number;
}

/** The options that are chosen beside an answer, and need no new run. */
export type Layout = Pick<Options, "table" | "turns">;

export interface Program {
  text: string;
  options: Options;
}

export const USUAL: Options = { show: "first", project: false, constants: "", minimize: "", table: "", turns: 0 };

/** The name under which the solver cites the editor's text. */
export const FILE = "program";

/** Takes from a link or from storage what is valid, and the usual value for the rest. */
export function readOptions(given: unknown): Options {
  const fields: Partial<Record<keyof Options, unknown>> = typeof given === "object" ? { ...given } : {};
  const text = (value: unknown): string => (typeof value === "string" ? value : "");
  return {
    show: SHOWINGS.find((showing) => showing === fields.show) ?? USUAL.show,
    project: fields.project === true,
    constants: text(fields.constants),
    minimize: text(fields.minimize),
    table: text(fields.table),
    turns: Number.isInteger(fields.turns) ? Math.abs(Number(fields.turns)) : 0,
  };
}

/** Each as `NAME=TERM`. They may be set apart by spaces or commas, and have the `-c` of a command line. */
export function constantsOf({ constants }: Options): string[] {
  const definitions = constants.replace(/(^|\s)-c\s+/g, " ").split(/[\s,;]+(?=_*[a-z][\w']*\s*=)/);
  return definitions.map((definition) => definition.trim()).filter(Boolean);
}
