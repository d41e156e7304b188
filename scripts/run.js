// The entry of `npm start`, `npm run build`, `npm test` and `npm run bench`.

import { fileURLToPath } from "node:url";
import { serve } from "./serve.js";
import { installBrowsers } from "./setup/browsers.js";
import { installNodePackages } from "./setup/npm.js";
import { installLinters, rustToolchain } from "./setup/rust.js";
import { run, tool } from "./shell.js";

/** @type {Record<string, (toolchain: import("./setup/rust.js").Toolchain) => unknown>} */
const AFTER_BUILDING = {
  build: () => console.log("The site is in dist/."),
  async start() {
    const { url } = await serve("dist", { port: Number(process.env.PORT ?? 8080) });
    console.log(`The explorer is at ${url}`);
  },
  test(toolchain) {
    const { env, wasmEnv, wasmFlags } = toolchain;
    installLinters(toolchain);
    installBrowsers();
    run(["cargo", "fmt", "--check"], { env });
    run(["cargo", "clippy", "--locked", "--all-targets", "--", "-D", "warnings"], { env });
    run(["cargo", "clippy", "--locked", ...wasmFlags, "--", "-D", "warnings"], { env: wasmEnv });
    // The fuzz targets are linted, but neither linked nor run.
    const fuzz = ["--manifest-path", "fuzz/Cargo.toml"];
    run(["cargo", "fmt", "--check", ...fuzz], { env });
    run(
      [
        "cargo",
        "clippy",
        ...fuzz,
        "--no-default-features",
        "--target-dir",
        "target",
        "--",
        "-D",
        "warnings",
      ],
      { env },
    );
    run([...tool("@biomejs/biome/bin/biome"), "ci", "--error-on-warnings"]);
    run(tool("typescript/bin/tsc"));
    run(["cargo", "test", "--locked"], { env });
    run([...tool("@playwright/test/cli.js"), "test", "--config", "tests"]);
  },
  bench() {
    installBrowsers();
    run([process.execPath, "benches/run.js"]);
  },
};

try {
  process.chdir(fileURLToPath(new URL("..", import.meta.url)));
  installNodePackages();
  const toolchain = rustToolchain();
  // The build needs the npm packages, so it cannot be imported before they are installed.
  const { build } = await import("./build/index.js");
  await build(toolchain);
  await AFTER_BUILDING[process.argv[2]](toolchain);
} catch (error) {
  console.error(`\n${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
