// The npm package's entry. It exports the public interface, and none of what serves the page.

import * as core from "#core";

let isStarted = false;

/**
 * @template Input, Output
 * @param {string} name
 * @param {(input: Input) => Output} call
 * @returns {(input: Input) => Output}
 */
const afterInit = (name, call) => (input) => {
  if (isStarted) return call(input);
  throw new Error(
    `${name}() was called before the WebAssembly was loaded. Run "await init()" first, or initSync({ module }).`,
  );
};

export const analyze = afterInit("analyze", core.analyze);
export const solve = afterInit("solve", core.solve);
export const readExercise = afterInit("readExercise", core.readExercise);

/** @param {unknown} options As wasm-bindgen takes them: `{ module_or_path }`, or that value itself. */
export default async function init(options) {
  const isWrapped = options && Object.getPrototypeOf(options) === Object.prototype;
  const given = isWrapped
    ? /** @type {{ module_or_path?: unknown }} */ (options).module_or_path
    : options;
  const source = await locate(
    (await given) ?? new URL("volterra_explorer_bg.wasm", import.meta.url),
  );
  const { memory } = await core.default({
    module_or_path: /** @type {import("#core").InitInput} */ (source),
  });
  isStarted = true;
  return { memory };
}

/**
 * Opens a path or an address, and leaves anything else as it is.
 * @param {unknown} source
 */
async function locate(source) {
  if (typeof source !== "string" && !(source instanceof URL)) return source;
  const isUrl = /^\w{2,}:/.test(String(source));
  // Node cannot fetch a file. Asking it for the module at run time keeps bundlers from seeing it.
  const files = globalThis.process?.getBuiltinModule?.("node:fs");
  if (files && (isUrl ? String(source).startsWith("file:") : !globalThis.location))
    return files.readFileSync(isUrl ? new URL(source) : source);
  const response = await fetch(source);
  // A server may give a wasm file any type, so only the content shows that it is a page.
  const isPage =
    response.headers.get("Content-Type")?.includes("html") &&
    /^\s*</.test(await response.clone().text());
  if (!isPage) return response;
  throw new Error(
    `${source} is a web page, and not the wasm. Under Vite, add optimizeDeps: { exclude: ["volterra-explorer"] } to its config. Elsewhere, give init() the file's address as module_or_path.`,
  );
}

/** @param {Parameters<typeof core.initSync>[0]} options */
export function initSync(options) {
  const { memory } = core.initSync(options);
  isStarted = true;
  return { memory };
}
