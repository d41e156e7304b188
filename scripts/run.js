// The entry of every npm command.

import { fileURLToPath } from "node:url";
import { lint, testBehaviour, testSite } from "./checks.js";
import { serve } from "./serve.js";
import { installBrowsers, installWebKit } from "./setup/browsers.js";
import { installNodePackages } from "./setup/npm.js";
import { rustToolchain } from "./setup/rust.js";
import { run } from "./shell.js";

/** @type {Record<string, (toolchain: import("./setup/rust.js").Toolchain) => unknown>} */
const AFTER_BUILDING = {
  build: () => console.log("The site is in dist/."),
  async start() {
    const { url } = await serve("dist", { port: Number(process.env.PORT ?? 8080) });
    console.log(`The explorer is at ${url}`);
  },
  test(toolchain) {
    lint(toolchain);
    installWebKit();
    testBehaviour(toolchain);
  },
  lint,
  behaviour: testBehaviour,
  site: testSite,
  bench() {
    installBrowsers();
    run([process.execPath, "benches/run.js"]);
  },
};

try {
  process.chdir(fileURLToPath(new URL("..", import.meta.url)));
  const toolchain = rustToolchain();
  installNodePackages();
  // The build needs the npm packages, so it cannot be imported before they are installed.
  const { build } = await import("./build/index.js");
  await build(toolchain);
  await AFTER_BUILDING[process.argv[2]](toolchain);
} catch (error) {
  console.error(`\n${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
