// Slows down the numbers that change on every frame of a drag. Nobody can read them that fast, and
// laying them out takes time from the plots.

import { dragging } from "../state/store.js";

/** The longest that a number lags behind its plot, in milliseconds. */
const LAG = 100;

/** @type {Map<unknown, () => void>} For each paced function, its latest call if that is still to be made. */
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
    if (!dragging.value) makeWaitingCalls();
    else if (!timer) timer = window.setTimeout(makeWaitingCalls, LAG);
  };
}

/**
 * Brings all such numbers up to date before the next paint, as is needed when the words beside them
 * change. It lets the other views of the same report hand theirs in first.
 */
export const catchUp = () => queueMicrotask(makeWaitingCalls);

function makeWaitingCalls() {
  clearTimeout(timer);
  timer = 0;
  for (const call of waiting.values()) call();
  waiting.clear();
}
