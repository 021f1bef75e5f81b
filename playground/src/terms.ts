// Reads a term as the solver prints it.

export interface Term {
  /** Empty for a tuple. */
  name: string;
  values: string[];
}

/** A number or a string is a name without values. */
export function takeApart(term: string): Term {
  const opening = term.startsWith('"') ? -1 : term.indexOf("(");
  if (opening < 0) return { name: term, values: [] };
  const values = [""];
  let depth = 0;
  for (const [piece] of term.slice(opening + 1, -1).matchAll(/"(?:[^"\\]|\\.)*"|[(),]|[^"(),]+/g)) {
    if (piece === "(") depth += 1;
    if (piece === ")") depth -= 1;
    if (piece === "," && depth === 0) values.push("");
    else values.push((values.pop() ?? "") + piece);
  }
  return { name: term.slice(0, opening), values: values.filter(Boolean) };
}

/** As in `on/3`. */
export const signatureOf = ({ name, values }: Term): string => `${name}/${values.length}`;
