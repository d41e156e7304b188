import { rmSync } from "node:fs";
import { buildPackage } from "./package.js";
import { buildSite } from "./site.js";
import { buildWasm } from "./wasm.js";

/**
 * Writes `dist/`: the site, the single file and the npm package.
 * @param {import("../setup/rust.js").Toolchain} toolchain
 */
export async function build(toolchain) {
  const wasm = buildWasm(toolchain);
  rmSync("dist", { recursive: true, force: true });
  await buildSite(wasm);
  await buildPackage(wasm);
}
