// Where programs are kept: in the browser's storage, and in links.

const CURRENT = "sseq.program";
const EARLIER = "sseq.earlier";
const MOST_EARLIER = 10;
const FRAGMENT = "#program=";

// A browser may refuse its storage, or have no room in it.
function read(key: string): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

function write(key: string, value: string): boolean {
  try {
    localStorage.setItem(key, value);
    return true;
  } catch {
    return false;
  }
}

export const storedProgram = (): string | null => read(CURRENT);

/** Returns whether it will survive a reload. */
export const storeProgram = (text: string): boolean => write(CURRENT, text);

/** The user's programs that an example or a link has replaced, the latest first. */
export function earlierPrograms(): string[] {
  try {
    const stored: unknown = JSON.parse(read(EARLIER) ?? "[]");
    return Array.isArray(stored) ? stored.filter((text) => typeof text === "string") : [];
  } catch {
    return [];
  }
}

export function setAside(text: string): void {
  write(EARLIER, JSON.stringify([...new Set([text, ...earlierPrograms()])].slice(0, MOST_EARLIER)));
}

export function linkTo(text: string): string {
  // Mail and chat programs take some of the characters that are allowed as the end of a link.
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16)}`;
  const wellFormed = new TextDecoder().decode(new TextEncoder().encode(text));
  return location.href.split("#")[0] + FRAGMENT + encodeURIComponent(wellFormed).replace(/[()'*!]|\.$/g, escape);
}

/** The program of the page's address, which then loses it, so that a reload keeps the user's changes. */
export function takeLinkedProgram(): string | null {
  if (!location.hash.startsWith(FRAGMENT)) return null;
  // Unlike decodeURIComponent, this takes a link that was cut short.
  const text = new URLSearchParams(location.hash.slice(1).replace(/[+&]/g, encodeURIComponent)).get("program");
  history.replaceState(null, "", location.pathname + location.search);
  return text;
}
