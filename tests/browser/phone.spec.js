// An upright phone, where a thumb and its effect must share the screen.

import { readContent } from "../../scripts/build/content.js";
import { expect, test } from "./explorer.js";

test.use({ viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true });

const { examples, figures } = readContent();

test("each example has its equation, note, verdict, a plot and a slider on one screen", async ({
  explorer,
  page,
}) => {
  for (const { show } of [...examples, ...figures]) {
    await explorer.open(show);
    const equation = page.locator(".equation .typeset").filter({ visible: true });
    const facts = page.locator("#facts");
    const plot = explorer.canvas("solution");
    for (const part of [equation, page.locator("#preset-note"), explorer.verdict, facts, plot])
      await explorer.expectOnView(part);
    await explorer.expectOnView(explorer.slider("h"));
    expect((await plot.boundingBox()).height).toBeGreaterThanOrEqual(140);
    const { x, width } = await facts.boundingBox();
    expect(x + width, show).toBeLessThanOrEqual((await page.locator("#tools").boundingBox()).x);
    expect(await facts.evaluate((text) => text.scrollWidth - text.clientWidth), show).toBe(0);
  }
});

test("any slider can be docked: by its letter, by the keyboard, or by a bad value", async ({
  explorer,
  page,
}) => {
  await explorer.open("method=theta");
  const letter = (symbol) => page.getByRole("radio", { name: new RegExp(`^${symbol}`) });
  for (const symbol of ["λ", "θ", "γ"]) {
    await letter(symbol).tap();
    const before = await explorer.pixels("global");
    await explorer.expectOnView(explorer.slider(symbol));
    await explorer.slider(symbol).tap({ position: { x: 90, y: 10 } });
    expect(await explorer.pixels("global")).not.toBe(before);
    await explorer.expectOnView(explorer.canvas("solution"));
  }
  await explorer.slider("h").focus();
  await expect(letter("h")).toBeChecked();
  await explorer.expectAccessible();

  await explorer.open("lambda=much");
  await explorer.expectOnView(explorer.alert("much"));
});
