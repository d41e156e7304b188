// Picks a node: by slider, by number, or one stride at a time.

import { button, clamp, element } from "./dom.js";

/** @typedef {{ value: number, first: number, last: number, stride: number }} Position */

/**
 * @param {HTMLElement} parent
 * @param {{ name: string, onPick: (value: number) => void }} options
 * @returns {(position: Position) => void} Shows a position.
 */
export function mountPicker(parent, { name, onPick }) {
  /** @type {Position} */
  let position = { value: 0, first: 0, last: 0, stride: 1 };
  const range = element("input", { type: "range", "aria-label": name });
  const number = element("input", { type: "number", class: "number" });

  /** @param {Position} shown */
  const show = (shown) => {
    position = shown;
    for (const input of [range, number]) {
      Object.assign(input, { min: shown.first, max: shown.last });
      if (input === range || document.activeElement !== number) input.valueAsNumber = shown.value;
    }
  };
  /** @param {number} wanted */
  const pick = (wanted) => {
    const value = Number.isNaN(wanted)
      ? position.value
      : clamp(Math.round(wanted), position.first, position.last);
    show({ ...position, value });
    number.valueAsNumber = value;
    onPick(value);
  };
  range.addEventListener("input", () => pick(range.valueAsNumber));
  number.addEventListener("change", () => pick(number.valueAsNumber));
  parent.append(
    element("label", {}, name, number),
    range,
    button(
      { "aria-label": "Earlier", title: "Earlier" },
      () => pick(position.value - position.stride),
      "‹",
    ),
    button(
      { "aria-label": "Later", title: "Later" },
      () => pick(position.value + position.stride),
      "›",
    ),
  );
  return show;
}
