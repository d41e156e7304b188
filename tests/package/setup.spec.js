// The set-up on other people's machines, which folders and stand-in programs play here.

import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { write } from "../../scripts/build/files.js";
import { expect, sh, standIn, test } from "./folder.js";

/** What an expression gives, where `module` is a set-up script and `env` is all the environment. */
function evaluate(script, expression, env) {
  const url = pathToFileURL(resolve(`scripts/setup/${script}`));
  const program = `import("${url}").then((module) => console.log(${expression}))`;
  return sh([process.execPath, "-e", program], ".", env).trim().split("\n").at(-1);
}

test("a Windows clone keeps its line ends and its binary files", ({ folder }) => {
  sh(["git", "clone", "--quiet", "--config", "core.autocrlf=true", ".", folder]);
  const listed = sh(["git", "ls-files", "--eol"], folder);
  expect(listed).toMatch(/w\/lf.*www\/main.js/);
  expect(listed).not.toMatch(/w\/(crlf|mixed)/);
  expect(readFileSync(join(folder, "www/style/math.woff2"))).toEqual(
    readFileSync("www/style/math.woff2"),
  );
});

test("browsers are found where Windows keeps them", ({ folder }) => {
  test.skip(process.platform === "darwin", "Those in /Applications come first.");
  const env = { "ProgramFiles(x86)": join(folder, "x86"), LOCALAPPDATA: join(folder, "local") };
  const edge = join(folder, "x86/Microsoft/Edge/Application/msedge.exe");
  const firefox = join(folder, "local/Mozilla Firefox/firefox.exe");
  for (const program of [edge, firefox]) write(program, "");
  const found = evaluate("browsers.js", "module.chromiumPath(), module.firefoxPath()", env);
  expect(found).toBe(`${edge} ${firefox}`);
});

test("without WebKit or apt, the set-up says that it skips that test", () => {
  const said = evaluate("browsers.js", "module.installWebKit() ?? ''", { PATH: "" });
  expect(said).toBe("The test in WebKit will be skipped.");
});

for (const [locked, calls] of [
  [0, [true]],
  [1, [true, false]],
]) {
  test(`wasm-bindgen is installed locked${locked ? ", or else unlocked" : ""}`, ({ folder }) => {
    test.skip(process.platform === "win32", "The stand-in for cargo is a shell script.");
    const script = `echo "$*" >> "$0.log"\ncase "$*" in *--locked*) exit ${locked};; esac`;
    const cargo = standIn(folder, "cargo", script);
    evaluate("rust.js", "module.wasmBindgen({ env: process.env })", { PATH: folder, HOME: folder });
    const lines = readFileSync(`${cargo}.log`, "utf8").trim().split("\n");
    expect(lines.map((line) => line.includes("--locked"))).toEqual(calls);
    expect(lines.every((line) => line.includes("--no-default-features"))).toBe(true);
  });
}

test.describe("with stand-ins for Rust and apt", () => {
  test.skip(process.platform === "win32", "They are shell scripts.");

  /** A rustc in a folder of its own, which has the WebAssembly target if that is its `libraries`. */
  const rustc = (folder, version, libraries = "/nowhere") =>
    standIn(
      folder,
      "rustc",
      `case $1 in --version) echo rustc ${version};; *) echo ${libraries};; esac`,
    );
  const firstOnPath = "module.rustToolchain().env.PATH.split(':')[0]";

  test("without Rust, the set-up says so", ({ folder }) => {
    expect(() => evaluate("rust.js", firstOnPath, { PATH: folder, HOME: folder })).toThrow(
      /Rust is not installed.*\n.*rustup\.rs/,
    );
  });

  test("rustup's Rust is taken where an unfit one comes first on PATH", ({ folder }) => {
    const [system, toolchain] = ["system", "toolchain"].map((name) => join(folder, name));
    standIn(join(folder, ".cargo/bin"), "rustup", `echo ${rustc(toolchain, "1.100.0", folder)}`);
    for (const [version, libraries, chosen] of [
      ["1.95.0", undefined, toolchain],
      ["1.75.0", folder, toolchain],
      ["1.95.0", folder, system],
    ]) {
      rustc(system, version, libraries);
      expect(evaluate("rust.js", firstOnPath, { PATH: system, HOME: folder })).toBe(chosen);
    }
  });

  test("on Ubuntu, only packages that it has are asked for", ({ folder }) => {
    const known = "chromium-browser|firefox|fonts-dejavu-core";
    standIn(
      folder,
      "apt-cache",
      `case $2 in ${known}) echo Candidate: 1;; *) echo "Candidate: (none)";; esac`,
    );
    const aptGet = standIn(folder, "apt-get", 'echo "$*" >> "$0.log"');
    standIn(folder, "env", 'shift; "$@"');
    standIn(folder, "sudo", '[ "$1" = -n ] || "$@"');
    rustc(folder, "1.75.0");
    const env = { PATH: folder, HOME: folder };

    expect(() => evaluate("rust.js", firstOnPath, env)).toThrow(
      /Rust 1.75 is older .* Install rustup/,
    );
    evaluate("browsers.js", "module.installBrowsers()", env);
    const installs = readFileSync(`${aptGet}.log`, "utf8").match(/(?<=recommends )\S+/g);
    expect(installs).toEqual(["chromium-browser", "firefox"]);
  });
});
