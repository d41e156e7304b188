// The lecture of docs/teaching.md, on a projector.

import { readFileSync } from "node:fs";
import { expect, INK, test } from "./explorer.js";

test.use({ viewport: { width: 1280, height: 720 } });

const SCENES = [...readFileSync("docs/teaching.md", "utf8").matchAll(/8080\/\?(\S*?)\) \|/g)].map(
  ([, query]) => query,
);

for (const appearance of ["", "&present=1"]) {
  test(`each scene has its view and the errors on the first screen${appearance}`, async ({
    explorer,
    page,
  }) => {
    for (const scene of [...SCENES, "h=0.25&method=implicit&tab=step"]) {
      await explorer.open(scene + appearance);
      const { enlarge, tab } = explorer.address();
      const subject = explorer.canvas(enlarge ?? tab ?? "solution");
      const errors = enlarge ? [] : ["global", "local"].map(explorer.canvas);
      for (const part of [subject, ...errors, explorer.slider("h"), explorer.verdict])
        await explorer.expectOnView(part);
      if (tab) expect((await subject.boundingBox()).height, scene).toBeGreaterThanOrEqual(200);
      if (!enlarge) await expect(explorer.plot("global").locator(".legend")).toContainText("bound");
      expect(await page.evaluate(() => scrollY)).toBe(0);
    }
  });
}

test("halving h in the first scene shrinks the gap on the screen", async ({ explorer }) => {
  await explorer.open(SCENES[0]);
  const before = await explorer.count("step", INK.green);
  await explorer.type("h", "0.125");
  const after = await explorer.count("step", INK.green);
  expect(after).toBeGreaterThan(0);
  expect(after).toBeLessThan(before / 3);
});

test("an implicit step is drawn where it lands", async ({ explorer }) => {
  // The first step solves w = 2 + h (λ (w − 1) + γ h (2 + w)/2), so w = 14.5/32.25.
  await explorer.open("h=0.25&method=implicit&tab=step&node=1");
  await expect(explorer.summary("step")).toContainText(/lands on 0\.4496,.*−4\.86,.*by 32\.25\./);
  await explorer.expectOnView(explorer.summary("step"));
});

test("the mathematics unfolds under the plots, and a link remembers it", async ({
  explorer,
  page,
}) => {
  await explorer.open();
  await page.getByText("The mathematics").click();
  expect(explorer.address()).toEqual({ tab: "mathematics" });
  await page.reload();
  await expect(page.getByText("The methods", { exact: true })).toBeInViewport();
  await page.getByText("The mathematics").click();
  await expect(page.getByText("How errors travel")).toBeHidden();
  expect(explorer.address()).toEqual({});
});
