// The browsers for the tests and the benchmark. CHROMIUM and FIREFOX may name their programs.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { findProgram } from "../shell.js";
import { installPackages } from "./apt.js";

/**
 * The first that exists, in the folders where macOS and Windows keep programs.
 * @param {string[]} paths
 */
function findInstalled(...paths) {
  const variables = ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"];
  const folders = ["/Applications", ...variables.flatMap((name) => process.env[name] ?? [])];
  return paths.flatMap((path) => folders.map((folder) => join(folder, path))).find(existsSync);
}

export const chromiumPath = () =>
  process.env.CHROMIUM ??
  findProgram("google-chrome", "chromium", "chromium-browser") ??
  findInstalled(
    "Google Chrome.app/Contents/MacOS/Google Chrome",
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
  );

export const firefoxPath = () =>
  process.env.FIREFOX ??
  findProgram("firefox-esr", "firefox") ??
  findInstalled("Firefox.app/Contents/MacOS/firefox", "Mozilla Firefox/firefox.exe");

/** WebKitGTK's browser, if it can be driven here. */
export function webKitPath() {
  if (!findProgram("WebKitWebDriver") || !findProgram("xvfb-run")) return undefined;
  const folders = ["lib/x86_64-linux-gnu", "lib/aarch64-linux-gnu", "libexec", "lib"];
  const versions = ["webkit2gtk-4.1", "webkit2gtk-4.0", "webkitgtk-6.0"];
  return folders
    .flatMap((folder) => versions.map((version) => `/usr/${folder}/${version}/MiniBrowser`))
    .find(existsSync);
}

/** Launch options that keep Chromium from calling home. */
export const chromiumOptions = () => ({
  executablePath: chromiumPath(),
  args: [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
  ],
});

/** The tests' measures of text hold for this font. */
const FONT = ["fonts-dejavu-core"];

export function installChromium() {
  if (chromiumPath()) return;
  const otherwise = "The tests need Chromium. Install it, or set CHROMIUM to its program.";
  installPackages([["chromium", "chromium-browser"], FONT], otherwise);
}

export function installBrowsers() {
  installChromium();
  if (firefoxPath()) return;
  const otherwise = "The tests need Firefox. Install it, or set FIREFOX to its program.";
  installPackages([["firefox-esr", "firefox"], FONT], otherwise);
}

/** The tests can do without it. */
export function installWebKit() {
  if (webKitPath()) return;
  try {
    const driver = ["webkit2gtk-driver", "webkitgtk-webdriver"];
    installPackages([driver, ["xvfb"], ["xauth"]], "There is no WebKit here.");
  } catch (error) {
    console.log(`${/** @type {Error} */ (error).message}\nThe test in WebKit will be skipped.`);
  }
}
