// The npm package's entry. It exports the public interface, and none of what serves the page.

import start, { initSync as startSync } from "#core";

export { analyze, solve } from "#core";

/** @param {unknown} options As wasm-bindgen takes them: `{ module_or_path }`, or that value itself. */
export default async function init(options) {
  const isWrapped = options && Object.getPrototypeOf(options) === Object.prototype;
  const given = isWrapped
    ? /** @type {{ module_or_path?: unknown }} */ (options).module_or_path
    : options;
  let source = given ?? new URL("volterra_explorer_bg.wasm", import.meta.url);
  // Node cannot fetch a file. Asking it for the module at run time keeps bundlers from seeing it.
  if (source instanceof URL && source.protocol === "file:" && "process" in globalThis) {
    source = process.getBuiltinModule("node:fs").readFileSync(source);
  }
  const { memory } = await start({
    module_or_path: /** @type {import("#core").InitInput} */ (source),
  });
  return { memory };
}

/** @param {Parameters<typeof startSync>[0]} options */
export const initSync = (options) => ({ memory: startSync(options).memory });
