// The short check that a deployment waits for. It names no lesson or example, since a fork has its own.

import { readContent } from "../../scripts/build/content.js";
import { expect, INK, test } from "./explorer.js";

test("the site solves, draws, and follows its slider", async ({ explorer }) => {
  await explorer.open();
  await expect(explorer.verdict).toContainText("Stable");
  expect(await explorer.count("global", INK.red)).toBeGreaterThan(300);
  await explorer.slider("h").press("End");
  await expect(explorer.verdict).toContainText("Unstable");
});

test("every lesson opens", async ({ explorer, page }) => {
  for (const { id, title } of readContent().lessons) {
    await explorer.open({ lesson: id });
    await expect(page.locator("#lesson-title")).toHaveText(title);
  }
});
