// The two packages, used from outside the checkout as their users would.

import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { write } from "../../scripts/build/files.js";
import { serve } from "../../scripts/serve.js";
import { npm, tool } from "../../scripts/shell.js";
import { expect, sh, test } from "./folder.js";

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
  expect(sh([process.execPath, "main.js"], folder)).toBe(
    "0.04 analyze,default,initSync,readExercise,solve\n",
  );

  cpSync("dist/pkg/volterra_explorer_bg.wasm", join(folder, "x.wasm"));
  const url = pathToFileURL(join(folder, "x.wasm"));
  for (const place of ["./x.wasm", join(folder, "x.wasm"), url]) {
    const given = program.replace("init()", `init({ module_or_path: ${JSON.stringify(place)} })`);
    writeFileSync(
      join(folder, "main.js"),
      `import init, { analyze } from "volterra-explorer"; ${given} console.log(String(step));`,
    );
    expect(sh([process.execPath, "main.js"], folder)).toBe("0.04\n");
  }

  const misuse = [
    "analyze({ lamda: 1 });",
    'analyze({ method: "rk5" });',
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

  // Vite's dev server answers with its page for a file that it lacks.
  await page.route("**/*.wasm", (route) =>
    route.fulfill({ contentType: "text/html", body: "<!doctype html>" }),
  );
  const [error] = await Promise.all([page.waitForEvent("pageerror"), page.reload()]);
  expect(error.message).toContain('optimizeDeps: { exclude: ["volterra-explorer"] }');
  server.close();
});

test("the repository installs by git, and the package bundles with esbuild", async ({ folder }) => {
  // Compiling anew would take minutes. So in this copy, a stand-in for the build brings the built package.
  const [repository, project] = ["repository", "project"].map((name) => join(folder, name));
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  write(join(repository, "package.json"), JSON.stringify({ ...manifest, devDependencies: {} }));
  for (const file of [".gitignore", "scripts/prepare.js", "scripts/shell.js"])
    cpSync(file, join(repository, file));
  write(
    join(repository, "scripts/run.js"),
    `import { cpSync } from "node:fs"; cpSync(${JSON.stringify(resolve("dist/pkg"))}, "dist/pkg", { recursive: true });`,
  );
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  for (const words of [["init"], ["add", "."], [...author, "commit", "-m", "Copy"]])
    sh(["git", ...words], repository);

  write(join(project, "package.json"), '{ "type": "module" }');
  sh([...npm, "install", "--offline", "--no-audit", `git+${pathToFileURL(repository)}`], project);
  write(
    join(project, "main.js"),
    `import init, { analyze } from "volterra-explorer";
     import wasm from "volterra-explorer/volterra_explorer_bg.wasm";
     try { analyze(); } catch (error) { console.log(error.message); }
     await init({ module_or_path: new URL(wasm, import.meta.url) });
     console.log(String(analyze({ lambda: -4 }).criticalStep));`,
  );
  const options = { bundle: true, format: "esm", loader: { ".wasm": "file" } };
  await build({ ...options, absWorkingDir: project, entryPoints: ["main.js"], outfile: "out.js" });
  expect(sh([process.execPath, "out.js"], project)).toMatch(/before .*await init\(\).*\n0\.04\n$/);
  expect(readFileSync("Cargo.toml", "utf8")).toContain(`\nversion = "${manifest.version}"`);
});

test("the site, the single file and the npm package carry the notices of what is linked", () => {
  const direct = readFileSync("Cargo.toml", "utf8")
    .match(/\[dependencies].*\[dev-dep/s)[0]
    .match(/^[\w-]+(?= =)/gm);
  expect(direct).toContain("serde-wasm-bindgen");
  for (const file of [
    "third-party-licenses.txt",
    "volterra-explorer.html",
    "pkg/third-party-licenses.txt",
  ]) {
    const sections = readFileSync(`dist/${file}`, "utf8").split("===== ").slice(1);
    for (const name of [...direct, "percent-encoding", "library"]) {
      const own = sections.find((text) => text.split("\n")[0].split(/,? /).includes(name));
      expect(own, `${name} in ${file}`).toContain("Permission is hereby granted");
    }
    expect(sections.at(-1).includes("SIL OPEN FONT LICENSE")).toBe(!file.startsWith("pkg"));
  }
  expect(sh([...npm, "pack", "--dry-run", "--json", resolve("dist/pkg")])).toContain("third-party");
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
