// The two packages, used from outside the checkout as their users would.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { npm, tool } from "../../scripts/shell.js";

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  folder: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), "volterra-"));
    await use(folder);
    rmSync(folder, { recursive: true });
  },
});

const sh = ([program, ...rest], cwd) =>
  execFileSync(program, rest, { cwd, encoding: "utf8", stdio: "pipe" });

test("the npm tarball runs in Node and in a page, and its types are exact", async ({
  folder,
  page,
}) => {
  const tarball = sh([...npm, "pack", "--silent", resolve("dist/pkg")], folder).trim();
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  sh([...npm, "install", "--offline", "--no-audit", `./${tarball}`], folder);

  const program = "await init(); const step = analyze({ lambda: -4 }).criticalStep;";
  writeFileSync(
    join(folder, "main.js"),
    `import init, * as all from "volterra-explorer"; const { analyze } = all; ${program} console.log(String(step), Object.keys(all).join());`,
  );
  expect(sh([process.execPath, "main.js"], folder)).toBe("0.04 analyze,default,initSync,solve\n");

  const misuse = [
    "analyze({ lamda: 1 });",
    'analyze({ method: "rk4" });',
    "analyze().localError.length;",
  ];
  const typed = `import { analyze } from "volterra-explorer"; analyze({ params: { a: 1 } }).w.at(0);`;
  writeFileSync(join(folder, "typed.ts"), [typed, ...misuse].join("\n// @ts-expect-error\n"));
  const [node, tsc] = tool("typescript/bin/tsc");
  sh([node, resolve(tsc), "--noEmit", "--strict", "--module", "nodenext", "typed.ts"], folder);

  const entry = "./node_modules/volterra-explorer/volterra_explorer.js";
  writeFileSync(
    join(folder, "index.html"),
    `<script type="module">import init, { analyze } from "${entry}"; ${program} document.title = step;</script>`,
  );
  const server = await serve(folder);
  await page.goto(server.url);
  await expect(page).toHaveTitle("0.04");
  server.close();
});

test("the crate works from cargo package and from git, without browser crates", ({ folder }) => {
  test.setTimeout(900_000);
  const target = ["--target-dir", resolve("target/outside")];
  sh(["cargo", "package", "--allow-dirty", "--no-verify", ...target]);
  const crate = `volterra-explorer-${readFileSync("Cargo.toml", "utf8").match(/\nversion = "(.*)"/)[1]}`;
  sh(["tar", "xf", resolve(`target/outside/package/${crate}.crate`)], folder);

  const sources = {
    packaged: `path = "../${crate}"`,
    cloned: `git = "${pathToFileURL(resolve("."))}"`,
  };
  for (const [name, source] of Object.entries(sources)) {
    const project = join(folder, name);
    mkdirSync(join(project, "src"), { recursive: true });
    cpSync("examples/own_equation.rs", join(project, "src/main.rs"));
    cpSync("Cargo.lock", join(project, "Cargo.lock"));
    writeFileSync(
      join(project, "Cargo.toml"),
      `[package]\nname = "${name}"\nedition = "2024"\n[dependencies]\nvolterra-explorer = { ${source} }\n`,
    );
    expect(sh(["cargo", "run", "--quiet", ...target], project)).toMatch(/^On track/m);
    expect(readFileSync(join(project, "global-error.svg"), "utf8")).toContain("<polyline");
    expect(sh(["cargo", "tree"], project)).not.toMatch(/wasm-bindgen|js-sys|web-sys|canvas/);
  }
});
