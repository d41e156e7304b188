// Finds or installs a Rust toolchain that can build for WebAssembly.

import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { attempt, output, run } from "../shell.js";
import { installPackages } from "./apt.js";

export const TARGET = "wasm32-unknown-unknown";

/**
 * @typedef {object} Toolchain
 * @property {NodeJS.ProcessEnv} env For every cargo command.
 * @property {NodeJS.ProcessEnv} wasmEnv In place of `env`, when building for WebAssembly.
 * @property {string[]} wasmFlags
 */

const DEBIAN_PACKAGES = [
  "rustc-web",
  "cargo-web",
  "rust-web-src",
  "rust-web-clippy",
  "rustfmt-web",
  "lld-22",
];
const SIMD = { CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: "-C target-feature=+simd128" };

/** Behind some firewalls rustup hangs in place of failing. */
const RUSTUP_PATIENCE = { timeout: 120_000 };

const NO_RUST = `Rust is not installed: there is neither rustc nor rustup on PATH.
Install it from https://rustup.rs, open a new terminal, and run this command again.`;

/**
 * The first Rust that will do: the one on PATH, rustup's, or Debian's.
 * @returns {Toolchain}
 */
export function rustToolchain() {
  const ofRustup = rustupEnvironment();
  const installed = [process.env, ...(ofRustup ? [ofRustup] : [])].filter(versionOf);
  const recent = installed.filter(isRecent);
  const ready = recent.find(hasTarget);
  if (ready) return plainToolchain(ready);
  if (hasDebianPackages()) return debianToolchain();
  if (installed.length === 0) throw new Error(NO_RUST);

  if (ofRustup && recent.includes(ofRustup)) {
    console.log(`Adding the ${TARGET} target with rustup.`);
    const options = { env: ofRustup, ...RUSTUP_PATIENCE };
    if (attempt(["rustup", "target", "add", TARGET], options)) return plainToolchain(ofRustup);
  }
  const lack = recent.length ? "lacks its WebAssembly target" : `is older than ${leastVersion()}`;
  const remedy = ofRustup
    ? `Run: rustup update && rustup target add ${TARGET}`
    : "Install rustup from https://rustup.rs, and run this command again.";
  installPackages(
    DEBIAN_PACKAGES.map((name) => [name]),
    `Rust ${versionOf(installed[installed.length - 1])} ${lack}. ${remedy}`,
  );
  return debianToolchain();
}

/** An environment in which rustup's Rust comes before any other. Undefined if there is none. */
function rustupEnvironment() {
  // A terminal that was open while rustup was installed does not have this on its PATH yet.
  const usualFolder = join(process.env.CARGO_HOME ?? join(homedir(), ".cargo"), "bin");
  const env = { ...process.env, PATH: `${process.env.PATH}${delimiter}${usualFolder}` };
  const rustc = output(["rustup", "which", "rustc"], { env });
  return rustc ? { ...env, PATH: `${dirname(rustc)}${delimiter}${env.PATH}` } : undefined;
}

/** @param {NodeJS.ProcessEnv} env */
const versionOf = (env) => output(["rustc", "--version"], { env })?.match(/\d+\.\d+/)?.[0];

const leastVersion = () => readFileSync("Cargo.toml", "utf8").match(/rust-version = "(.+)"/)?.[1];

/** @param {NodeJS.ProcessEnv} env */
const isRecent = (env) =>
  String(versionOf(env)).localeCompare(String(leastVersion()), "en", { numeric: true }) >= 0;

/** @param {NodeJS.ProcessEnv} env */
function hasTarget(env) {
  const folder = output(["rustc", "--print", "target-libdir", "--target", TARGET], { env });
  return folder !== undefined && existsSync(folder);
}

function hasDebianPackages() {
  const states = output(["dpkg-query", "--status", ...DEBIAN_PACKAGES]);
  return states?.match(/^Status: install ok installed$/gm)?.length === DEBIAN_PACKAGES.length;
}

/**
 * @param {NodeJS.ProcessEnv} env
 * @returns {Toolchain}
 */
function plainToolchain(env) {
  return { env, wasmEnv: { ...env, ...SIMD }, wasmFlags: ["--target", TARGET] };
}

/**
 * Debian's Rust has no standard library for WebAssembly, so it is built from source.
 * @returns {Toolchain}
 */
function debianToolchain() {
  const env = { ...process.env, PATH: `/usr/bin${delimiter}${process.env.PATH}` };
  const linking = {
    RUSTC_BOOTSTRAP: "1",
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld-22",
  };
  const wasmFlags = ["--target", TARGET, "-Zbuild-std=std,panic_abort"];
  return { env, wasmEnv: { ...env, ...SIMD, ...linking }, wasmFlags };
}

/** @param {Toolchain} toolchain */
export function installLinters({ env }) {
  if (["clippy", "fmt"].every((linter) => output(["cargo", linter, "--version"], { env }))) return;
  console.log("Adding clippy and rustfmt with rustup.");
  run(["rustup", "component", "add", "clippy", "rustfmt"], { env, ...RUSTUP_PATIENCE });
}

/**
 * The wasm-bindgen program, which must have the very version of the crate.
 * @param {Toolchain} toolchain
 */
export function wasmBindgen({ env }) {
  const lock = readFileSync("Cargo.lock", "utf8");
  const version = lock.match(/name = "wasm-bindgen"\s+version = "(.+)"/)?.[1] ?? "";
  const root = join(homedir(), ".cache", "volterra-explorer", `wasm-bindgen-${version}`);
  const own = join(root, "bin", "wasm-bindgen");
  const fits = (/** @type {string} */ program) =>
    output([program, "--version"]) === `wasm-bindgen ${version}`;
  const found = ["wasm-bindgen", own].find(fits);
  if (found) return found;
  console.log(`Installing wasm-bindgen ${version} into ${root}. This takes a few minutes, once.`);
  // Its default features are TLS for a test runner that we do not use, and need a C compiler.
  const what = [
    "wasm-bindgen-cli",
    "--version",
    version,
    "--bin",
    "wasm-bindgen",
    "--no-default-features",
  ];
  const install = ["cargo", "install", ...what, "--debug", "--force", "--root", root];
  // Its newest dependencies may need a newer Rust. Its locked ones may no longer build, or be gone.
  if (!attempt([...install, "--locked"], { env })) run(install, { env });
  return own;
}
