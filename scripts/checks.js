// The two parts of `npm test`, and the short check that a deployment waits for.

import { installBrowsers, installChromium } from "./setup/browsers.js";
import { installLinters } from "./setup/rust.js";
import { run, tool } from "./shell.js";

/** @import { Toolchain } from "./setup/rust.js" */

const PLAYWRIGHT = [...tool("@playwright/test/cli.js"), "test", "--config", "tests"];

/**
 * All that a newer tool may fault in a site that still works. Such tests are tagged `@lint`.
 * @param {Toolchain} toolchain
 */
export function lint(toolchain) {
  const { env, wasmEnv, wasmFlags } = toolchain;
  const strictly = ["--", "-D", "warnings"];
  installLinters(toolchain);
  run(["cargo", "fmt", "--check"], { env });
  run(["cargo", "clippy", "--locked", "--all-targets", ...strictly], { env });
  run(["cargo", "clippy", "--locked", ...wasmFlags, ...strictly], { env: wasmEnv });
  // The fuzz targets are linted, but neither linked nor run.
  const fuzz = ["--manifest-path", "fuzz/Cargo.toml"];
  const unlinked = ["--no-default-features", "--target-dir", "target"];
  run(["cargo", "fmt", "--check", ...fuzz], { env });
  run(["cargo", "clippy", ...fuzz, ...unlinked, ...strictly], { env });
  run([...tool("@biomejs/biome/bin/biome"), "ci", "--error-on-warnings"]);
  run(tool("typescript/bin/tsc"));
  installBrowsers();
  run([...PLAYWRIGHT, "--grep", "@lint"]);
}

/** @param {Toolchain} toolchain */
export function testBehaviour({ env }) {
  installBrowsers();
  run(["cargo", "test", "--locked"], { env });
  run([...PLAYWRIGHT, "--grep-invert", "@lint"]);
}

/** Whether the built site works at all. It holds for any lessons and examples. */
export function testSite() {
  installChromium();
  run([...PLAYWRIGHT, "browser/site.spec.js"]);
}
