// Builds the page's elements. Text only ever becomes text nodes, so nothing from a program can be markup.

export type Content = Node | string | false | null | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Content[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) if (child) made.append(child);
  return made;
}

export function button(className: string, label: string, act: () => void): HTMLButtonElement {
  const made = element("button", className, label);
  made.addEventListener("click", act);
  return made;
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

/** Gives `parent` these children, and leaves alone those that it has, which so keep their focus and their scrolling. */
export function arrange(parent: HTMLElement, parts: Content[]): void {
  const wanted = parts.filter((part) => part instanceof Node);
  for (const child of [...parent.childNodes]) if (!wanted.includes(child)) child.remove();
  wanted.forEach((part, index) => {
    if (part !== parent.childNodes[index]) parent.insertBefore(part, parent.childNodes[index] ?? null);
  });
}

/** The first `most` items, and a button that shows as many again. */
export function fewAtATime<Item>(items: Item[], most: number, show: (item: Item) => HTMLElement): HTMLElement[] {
  const shown = items.slice(0, most).map(show);
  if (items.length <= most) return shown;
  const more = button("link", `and ${items.length - most} more`, () => {
    const next = fewAtATime(items.slice(most), most, show);
    more.replaceWith(...next);
    next[0]?.focus({ preventScroll: true });
  });
  return [...shown, more];
}

/** Makes a row of buttons one stop for Tab, within which the arrow keys move. */
export function withArrowKeys(row: HTMLElement): HTMLElement {
  const buttons = (): HTMLButtonElement[] => [...row.querySelectorAll("button")];
  const makeStop = (stop: EventTarget | null | undefined): void =>
    buttons().forEach((one) => (one.tabIndex = one === stop ? 0 : -1));
  row.setAttribute("role", "toolbar");
  makeStop(buttons()[0]);
  row.addEventListener("focusin", ({ target }) => makeStop(target));
  row.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const all = buttons();
    all[all.findIndex((one) => one === event.target) + step]?.focus();
  });
  return row;
}
