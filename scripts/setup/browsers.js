// The browsers for the tests and the benchmark. CHROMIUM and FIREFOX may name their programs.

import { existsSync } from "node:fs";
import { findProgram } from "../shell.js";
import { installPackages } from "./apt.js";

export const chromiumPath = () =>
  process.env.CHROMIUM ??
  findProgram("google-chrome", "chromium", "chromium-browser") ??
  ["/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"].find(existsSync);

export const firefoxPath = () =>
  process.env.FIREFOX ??
  findProgram("firefox-esr", "firefox") ??
  ["/Applications/Firefox.app/Contents/MacOS/firefox"].find(existsSync);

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

export function installBrowsers() {
  const missing = [
    ...(chromiumPath() ? [] : ["chromium"]),
    ...(firefoxPath() ? [] : ["firefox-esr"]),
  ];
  if (missing.length === 0) return;
  const otherwise =
    "The tests need Chromium and Firefox. Install them, or set CHROMIUM and FIREFOX to their programs.";
  installPackages([...missing, "fonts-dejavu-core"], otherwise);
}
