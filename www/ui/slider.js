// A slider with a text field, for one key of the state.

import { readNumber } from "../core/module.js";
import { adjust, dragging, holding } from "../state/store.js";
import { element, onChange } from "./dom.js";
import { bindField, problemShower } from "./field.js";
import { positionOf } from "./stops.js";

let count = 0;

export class Slider {
  #range;
  #showText;

  /**
   * @param {object} options
   * @param {string} options.key
   * @param {string} options.symbol
   * @param {string} options.words What the symbol stands for.
   * @param {number[]} options.stops
   */
  constructor({ key, symbol, words, stops }) {
    const id = `slider-${count++}`;
    const range = element("input", { type: "range", "aria-label": `${symbol} ${words}` });
    const field = element("input", {
      class: "number",
      autocomplete: "off",
      "aria-label": `${symbol} value`,
      "aria-describedby": id,
    });
    const alert = element("div", { class: "problem", role: "alert", id });
    const marks = element("div", { class: "marks" });
    const track = element("div", { class: "track" }, range, marks);
    this.key = key;
    this.element = element(
      "div",
      { class: "slider", "data-key": key },
      element(
        "span",
        { class: "name" },
        element("var", {}, symbol),
        element("span", {}, ` ${words}`),
      ),
      track,
      field,
      alert,
    );
    this.#range = range;
    this.stops = stops;
    this.#showText = bindField(field, (text) => adjust({ [key]: text }));
    this.showProblem = problemShower(field, alert);

    /** Labels some values on the track. */
    this.mark = onChange((/** @type {[number, string][]} */ labelled) => {
      const mark = (/** @type {[number, string]} */ [value, label]) => {
        const made = element("span", {}, label);
        made.style.setProperty("--at", String(positionOf(stops, value) / (stops.length - 1)));
        return made;
      };
      marks.replaceChildren(...labelled.map(mark));
    });

    range.addEventListener("input", () =>
      adjust({ [key]: String(this.stops[range.valueAsNumber]) }),
    );
    range.addEventListener("pointerdown", holdUntilRelease);
  }

  /** @param {string} text */
  show(text) {
    this.#showText(text);
    const value = readNumber(text);
    if (value === undefined) return;
    // Setting either of these lays the slider out again, even if nothing changes.
    const last = String(this.stops.length - 1);
    const position = Math.round(positionOf(this.stops, value));
    if (this.#range.max !== last) this.#range.max = last;
    if (this.#range.valueAsNumber !== position) this.#range.valueAsNumber = position;
    this.#range.setAttribute("aria-valuetext", String(value));
  }
}

/** Holds the axes from a pointer's press to its release. */
export function holdUntilRelease() {
  const listeners = new AbortController();
  const release = () => {
    listeners.abort();
    dragging.set(false);
    holding.set(false);
  };
  for (const type of ["pointerup", "pointercancel", "blur"])
    addEventListener(type, release, { signal: listeners.signal });
  dragging.set(true);
  holding.set(true);
}
