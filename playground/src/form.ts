// The controls for the options.

import { byId } from "./elements.ts";
import { type Layout, type Options, readOptions, USUAL } from "./program.ts";

export class Form {
  private readonly show = byId("show", HTMLSelectElement);
  private readonly project = byId("project", HTMLInputElement);
  private readonly constants = byId("constants", HTMLInputElement);
  private readonly minimize = byId("minimize", HTMLInputElement);
  /** These are chosen beside each answer. */
  layout: Layout = USUAL;

  constructor(onChange: () => void) {
    byId("options", HTMLElement).addEventListener("change", onChange);
  }

  get options(): Options {
    return readOptions({
      ...this.layout,
      show: this.show.value,
      project: this.project.checked,
      constants: this.constants.value,
      minimize: this.minimize.value.trim(),
    });
  }

  set options(options: Options) {
    this.show.value = options.show;
    this.project.checked = options.project;
    this.constants.value = options.constants;
    this.minimize.value = options.minimize;
    this.layout = { table: options.table, turns: options.turns };
  }

  /** Only a program with `&diff` has a variable to minimise. */
  suit(text: string): void {
    byId("minimizing", HTMLElement).hidden = !text.includes("&diff") && this.minimize.value === "";
  }
}
