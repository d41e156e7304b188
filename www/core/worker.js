// Runs the solver off the main thread. Its first message is the compiled module, and the rest are jobs.

import { Explorer, initSync } from "#core";

const PROGRESS_INTERVAL = 100;

/** @type {Explorer} */
let explorer;
let lastReport = 0;

/**
 * @param {string} pass
 * @param {number} done
 */
function reportProgress(pass, done) {
  if (performance.now() - lastReport < PROGRESS_INTERVAL) return;
  lastReport = performance.now();
  postMessage({ progress: { pass, done } });
}

/** @param {MessageEvent<WebAssembly.Module | { method: keyof import("./protocol.js").Jobs, values: unknown[] }>} event */
self.onmessage = ({ data }) => {
  if (!("method" in data)) {
    initSync({ module: data });
    explorer = new Explorer(reportProgress);
    return;
  }
  lastReport = performance.now();
  try {
    postMessage({ value: Reflect.apply(explorer[data.method], explorer, data.values) });
  } catch (error) {
    const { message, key, span } = /** @type {import("./protocol.js").Failure} */ (error);
    postMessage({ failure: { message, key, span } });
  }
};
