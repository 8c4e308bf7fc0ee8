// The controls' values. "input" fires as one moves, and "change" when it has come to rest.

import { clamp } from "./dom.js";

export class Settings extends EventTarget {
  #controls = new Map();
  #values = new Map();

  /** Take another voice's controls. Values outlive a voice that lacks them. */
  describe(controls) {
    this.#controls = new Map(controls.map((control) => [control.name, control]));
    for (const [name, value] of this.#values) {
      const control = this.#controls.get(name);
      if (control?.choices && !control.choices.includes(value)) this.#values.delete(name);
      else if (control) this.set({ [name]: value });
    }
  }

  has(name) {
    return this.#controls.has(name);
  }

  get(name) {
    return this.has(name) ? (this.#values.get(name) ?? this.#controls.get(name).default) : null;
  }

  isChanged(name) {
    return this.has(name) && this.#values.has(name);
  }

  /** Null puts a control back to its default. */
  set(values) {
    for (let [name, value] of Object.entries(values)) {
      const control = this.#controls.get(name);
      if (!control) continue;
      if (typeof value === "number") {
        value = clamp(value, control.minimum ?? -Infinity, control.maximum ?? Infinity);
      }
      if (value === null || value === control.default) this.#values.delete(name);
      else this.#values.set(name, value);
    }
    this.dispatchEvent(new Event("input"));
  }

  commit() {
    this.dispatchEvent(new Event("change"));
  }

  changed() {
    return Object.fromEntries([...this.#values].filter(([name]) => this.has(name)));
  }
}
