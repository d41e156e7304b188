// The one state that the controls, the address and the plots all follow.

import { isAppearance, KEYS, pick } from "./keys.js";
import { fromQuery } from "./link.js";
import { Signal } from "./signal.js";

/** @typedef {import("./keys.js").State} State */
/** @typedef {Record<string, string | undefined>} Patch `undefined` restores a key's default. */

/** @type {Signal<State>} */
export const state = new Signal({});

/** Whether a drag or a sweep is under way. Axes are held until it ends. */
export const holding = new Signal(false);

/** Whether it is a drag. A sweep waits for each picture, but a hand does not. */
export const dragging = new Signal(false);

/** A message for the whole page, or "". */
export const notice = new Signal("");

/** Whether the last change was an adjustment. A run of those takes one entry in the history. */
export let adjusted = false;

/**
 * @param {Patch} patch
 * @param {boolean} isAdjustment
 * @param {State} [base]
 */
function change(patch, isAdjustment, base = state.value) {
  const entries = Object.entries({ ...base, ...patch });
  const kept = entries.filter(
    ([key, value]) => value !== undefined && value !== KEYS[key]?.initial,
  );
  adjusted = isAdjustment;
  state.set(/** @type {State} */ (Object.fromEntries(kept)));
}

/**
 * A small change, such as a slider's.
 * @param {Patch} patch
 */
export const adjust = (patch) => change(patch, true);

/**
 * A change that Back undoes.
 * @param {Patch} patch
 */
export const choose = (patch) => change(patch, false);

/**
 * Replaces all but the page's appearance.
 * @param {string} query
 * @param {Patch} [patch]
 */
export function open(query, patch = {}) {
  const appearance = pick(state.value, isAppearance);
  change({ ...fromQuery(query).state, ...patch }, false, appearance);
}
