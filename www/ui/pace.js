// Slows down the numbers that change on every frame of a drag. Nobody can read them that fast, and
// laying them out takes time from the plots.

import { dragging } from "../state/store.js";

/** The longest that a number lags behind its plot, in milliseconds. */
const LAG = 100;

/** @type {Map<unknown, () => void>} The newest call of each function that has yet to be made. */
const waiting = new Map();
let timer = 0;

/**
 * A function that calls `render` at once, or during a drag a little later, with the newest value.
 * @template T
 * @param {(value: T) => void} render
 * @returns {(value: T) => void}
 */
export function paced(render) {
  return (value) => {
    waiting.set(render, () => render(value));
    if (!dragging.value) catchUp();
    else if (!timer) timer = window.setTimeout(catchUp, LAG);
  };
}

/** Brings all such numbers up to date, as is needed when the words beside them change. */
export function catchUp() {
  clearTimeout(timer);
  timer = 0;
  for (const call of waiting.values()) call();
  waiting.clear();
}
