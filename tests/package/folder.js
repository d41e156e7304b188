// Tests that work in an empty folder outside the checkout.

import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base } from "@playwright/test";
import { write } from "../../scripts/build/files.js";

export { expect } from "@playwright/test";

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  folder: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), "volterra-"));
    await use(folder);
    rmSync(folder, { recursive: true });
  },
});

export const sh = ([program, ...rest], cwd, env) =>
  execFileSync(program, rest, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** Puts a shell script in place of a program, and gives its path. */
export function standIn(folder, name, script) {
  const path = join(folder, name);
  write(path, `#!/bin/sh\n${script}\n`);
  chmodSync(path, 0o755);
  return path;
}
