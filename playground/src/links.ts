// A program in the fragment of a link: `#program=TEXT`, or `#options=JSON&program=TEXT`.

import { type Options, type Program, readOptions, USUAL } from "./program.ts";

function encode(text: string): string {
  // Mail and chat programs take some of the characters that are allowed as the end of a link.
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16)}`;
  const wellFormed = new TextDecoder().decode(new TextEncoder().encode(text));
  return encodeURIComponent(wellFormed).replace(/[()'*!]|\.$/g, escape);
}

/** Unlike decodeURIComponent, this takes a link that was cut short. */
const decode = (text: string): string =>
  new URLSearchParams(`text=${text.replace(/[+&]/g, encodeURIComponent)}`).get("text") ?? "";

export function linkTo({ text, options }: Program): string {
  const unusual = Object.entries(options).filter(([name, value]) => value !== USUAL[name as keyof Options]);
  const lead = unusual.length > 0 ? `options=${encode(JSON.stringify(Object.fromEntries(unusual)))}&` : "";
  return `${location.href.split("#")[0]}#${lead}program=${encode(text)}`;
}

/** The program of the page's address, which then loses it, so that a reload keeps the user's changes. */
export function takeLinkedProgram(): Program | null {
  const [whole, options = "", text = ""] = /^#(?:options=([^&]*)&)?program=(.*)$/s.exec(location.hash) ?? [];
  if (!whole) return null;
  history.replaceState(null, "", location.pathname + location.search);
  try {
    return { text: decode(text), options: readOptions(JSON.parse(decode(options) || "{}")) };
  } catch {
    return { text: decode(text), options: USUAL };
  }
}
