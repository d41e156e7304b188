// The main thread's copy of the core, which reads text and draws. Workers do the solving.

import init, * as bindings from "#core";
import { notice } from "../state/store.js";

/** @type {WebAssembly.Module} */
export let compiled;

/** @param {string} url */
export async function loadCore(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  compiled = await WebAssembly.compile(await response.arrayBuffer());
  await init({ module_or_path: compiled });
}

/** @param {string} cause */
export function reportRestart(cause) {
  notice.set(
    `The solver stopped unexpectedly (${cause}) and was restarted. Your input is unchanged.`,
  );
}

/**
 * Calls the core. After a trap its memory cannot be trusted, so it is restarted for a second try.
 * @template T
 * @param {(core: typeof bindings) => T} call
 */
export function withCore(call) {
  try {
    return call(bindings);
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    bindings.__wbg_reset_state();
    reportRestart(error.message);
    return call(bindings);
  }
}

/** @param {string} text */
export const readNumber = (text) => withCore((core) => core.readNumber(text));

/**
 * @param {number} value
 * @param {number} digits
 */
export const showNumber = (value, digits) => withCore((core) => core.showNumber(value, digits));
