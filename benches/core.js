let copies = 0;

/**
 * A fresh instance of the built package, with a memory of its own.
 * @returns {Promise<typeof import("../www/package/types.js") & { memory: WebAssembly.Memory }>}
 */
export async function freshCore() {
  const core = await import(`../dist/pkg/volterra_explorer.js?${copies++}`);
  return { ...core, ...(await core.default()) };
}
