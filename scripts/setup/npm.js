import { existsSync, statSync } from "node:fs";
import { npm, run } from "../shell.js";

export function installNodePackages() {
  const installed = "node_modules/.package-lock.json";
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync("package-lock.json").mtimeMs)
    return;
  console.log("Installing the npm packages.");
  run([...npm, "ci", "--include=dev", "--no-audit", "--no-fund"]);
}
