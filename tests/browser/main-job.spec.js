import puppeteer from "puppeteer-core";
import { FIRST_LOAD, firstLoad } from "../../benches/first-load.js";
import { firefoxPath } from "../../scripts/setup/browsers.js";
import { expect, INK, test } from "./explorer.js";

test("each slider redraws both error plots, and the address follows", async ({ explorer }) => {
  await explorer.open();
  for (const symbol of ["λ", "γ", "h"]) {
    const before = [await explorer.pixels("global"), await explorer.pixels("local")];
    await explorer.slider(symbol).press("ArrowRight");
    expect(await explorer.pixels("global")).not.toBe(before[0]);
    expect(await explorer.pixels("local")).not.toBe(before[1]);
  }
  await expect.poll(explorer.address).toEqual({ lambda: "-80", gamma: "-150", h: "0.0055" });
  await expect(explorer.slider("h")).toHaveAttribute("aria-valuetext", "0.0055");
});

test("dragging h past the critical step turns the verdict, and the axis is held until release", async ({
  explorer,
  page,
}) => {
  await explorer.open();
  await expect(explorer.verdict).toHaveText("Stable: each error dies away; it breaks at h = 0.02.");
  const [track, mark] = [
    await explorer.slider("h").boundingBox(),
    await page.getByText("critical 0.02").boundingBox(),
  ];
  const moveTo = (fraction) =>
    page.mouse.move(track.x + fraction * track.width, track.y + track.height / 2, { steps: 4 });
  expect(mark.x + mark.width).toBeGreaterThan(track.x + 0.66 * track.width);
  await moveTo(0.54);
  await page.mouse.down();
  await moveTo(0.72);
  await expect(explorer.verdict).toContainText("Unstable");
  await moveTo(0.5);
  await expect(explorer.verdict).toContainText("Stable");
  const held = await explorer.pixels("global");
  await page.mouse.up();
  expect(await explorer.pixels("global")).not.toBe(held);
});

test("the paper's figures show the printed constant beside ours", async ({ explorer, page }) => {
  await explorer.open();
  const comparisons = [
    "0.0041; we get 0.004127",
    "1.9×10⁶¹; we get 2.171×10⁶¹",
    "2.5×10⁻⁴; we get 2.543×10⁻⁴",
    "1.14×10⁻⁸; we get 1.134×10⁻⁸",
    "no max|C|; we get 1.146×10⁻⁸",
  ];
  for (const [index, comparison] of comparisons.entries()) {
    await explorer.figure(index + 1);
    await expect(page.locator("#preset-note")).toContainText(comparison);
    expect(await explorer.count("global", INK.red)).toBeGreaterThan(300);
  }
});

test("the cursor is shared, by pointer and by keyboard", async ({ explorer }) => {
  await explorer.open("richardson=3");
  await explorer.plot("global").locator("canvas").hover();
  await expect(explorer.plot("local").locator(".readout")).toContainText(/x = 2\.\d+, node 4\d\d/);
  await explorer.plot("local").locator("canvas").press("End");
  await expect(explorer.plot("global").locator(".readout")).toContainText(
    "x = 5, node 1000Δ −1.826",
  );
});

test("the cursor reads a pinned run, at its nearest node", async ({ explorer }) => {
  // Explicit Euler multiplies by 1 − h in each step.
  const equation = "y' = -y; y(0) = 1";
  const pin = new URLSearchParams({ equation, h: 0.5, xf: 1 });
  await explorer.open({ equation, h: 0.1, xf: 2, pin });
  const readout = explorer.plot("solution").locator(".readout");
  const moveBy = async (nodes) => {
    for (let count = 0; count < nodes; count++)
      await explorer.canvas("solution").press("ArrowRight");
  };
  await moveBy(4);
  await expect(readout).toContainText(/w 0\.6561.*Pinned 0\.5 at 0\.5$/);
  await moveBy(6);
  await expect(readout).toContainText(/Pinned 0\.25$/);
  await moveBy(5);
  await expect(readout).toContainText(/Pinned –$/);
});

test.describe("on a dense screen", () => {
  test.use({ deviceScaleFactor: 2 });
  test("the canvas has every pixel", async ({ explorer }) => {
    await explorer.open();
    expect(
      await explorer
        .plot("global")
        .locator("canvas")
        .evaluate((canvas) => canvas.width / canvas.clientWidth),
    ).toBeCloseTo(2, 2);
  });
});

test("the main job in Firefox", async ({ site }) => {
  // Firefox asks its makers' servers for settings unless it is told that it has no network.
  const extraPrefsFirefox = { "network.dns.disabled": true };
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: firefoxPath(),
    extraPrefsFirefox,
  });
  try {
    const page = await browser.newPage();
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    await page.setViewport({ width: 1366, height: 768 });
    await page.goto(site);
    const look = async () => {
      await expect
        .poll(() => page.$eval("[data-plot=local]", (plot) => plot.dataset.state))
        .toBe("current");
      return page.$$eval(".errors canvas", (canvases) =>
        canvases.map((canvas) => canvas.toDataURL()),
      );
    };
    for (const [symbol, presses] of [
      ["λ", 1],
      ["γ", 1],
      ["h", 25],
    ]) {
      const before = await look();
      await page.focus(`[type=range][aria-label^=${symbol}]`);
      for (let count = 0; count < presses; count++) await page.keyboard.press("ArrowRight");
      expect((await look()).map((picture, index) => picture === before[index])).toEqual([
        false,
        false,
      ]);
    }
    expect(await page.$eval("[role=status]", (verdict) => verdict.textContent)).toBe(
      "Unstable: errors alternate in sign and grow once h > 0.025.",
    );
    expect(problems).toEqual([]);
  } finally {
    await browser.close();
  }
});

test("the first load is at most 600 KB gzipped", { tag: "@lint" }, async ({ page, site }) => {
  const size = await firstLoad(page, site);
  expect(size).toBeLessThanOrEqual(FIRST_LOAD);
  // Any less, and the wasm was not counted.
  expect(size).toBeGreaterThan(FIRST_LOAD / 2);
});

test("what a drag leaves pending is marked, and follows when the slider rests", async ({
  explorer,
  page,
}) => {
  const curves = "globalError,guaranteedBound,localError,w,y";
  for (const [h, headline] of [
    [0.005, "On track"],
    [0.0005, "Pending"],
  ]) {
    await explorer.open({ equation: "y' = -2y + int(sin(x t y), t); y(0) = 1", h, curves });
    const legend = explorer.plot("global").locator(".legend");
    const firstAnswer = await explorer.slider("h").evaluate(async (slider) => {
      const figure = document.querySelector("[data-plot=global]");
      slider.dispatchEvent(new PointerEvent("pointerdown"));
      slider.valueAsNumber += 1;
      slider.dispatchEvent(new Event("input"));
      do await new Promise(requestAnimationFrame);
      while (figure.dataset.state !== "current");
      return ["[data-plot=global] .legend", "#verdict strong"].map(
        (selector) => document.querySelector(selector).textContent,
      );
    });
    expect(firstAnswer).toEqual([expect.stringMatching(/peak \d.*bound pending/), headline]);
    await expect(legend).toContainText("× error");
    await expect(explorer.verdict).toContainText("On track");
    await explorer.settled();
    await page.evaluate(() => dispatchEvent(new PointerEvent("pointerup")));
  }
});

test("during a drag the numbers wait a moment, but a new headline brings its own", async ({
  explorer,
  page,
}) => {
  await page.clock.install();
  await explorer.open({ h: 0.01 });
  await page.clock.pauseAt(Date.now() + 60_000);
  const facts = page.locator("#facts");
  const moveTo = async (h) => {
    await explorer.slider("h").evaluate((slider, wanted) => {
      while (Number(slider.ariaValueText) < wanted) {
        slider.valueAsNumber += 1;
        slider.dispatchEvent(new Event("input"));
      }
    }, h);
    await expect(explorer.plot("global")).toHaveAttribute("data-state", "current");
  };
  await explorer.slider("h").dispatchEvent("pointerdown");
  await expect(explorer.plot("global")).toHaveAttribute("data-state", "current");

  const before = await facts.textContent();
  await moveTo(0.0101);
  expect(await facts.textContent()).toBe(before);
  await page.clock.runFor(100);
  expect(await facts.textContent()).not.toBe(before);

  await moveTo(0.025);
  expect(await page.locator("#verdict").textContent()).toMatch(/^Unstable/);
  expect(await facts.textContent()).toContain("N = 200 steps");
  const peak = explorer.plot("global").locator(".legend small", { hasText: "peak" });
  const numbers = () => page.locator("#verdict, #map-summary").or(peak).allTextContents();
  const held = await numbers();
  expect(held).toHaveLength(3);
  await explorer.slider("h").dispatchEvent("pointerup");
  await expect(explorer.plot("global")).toHaveAttribute("data-state", "current");
  expect(await numbers()).toEqual(held);
});

test("a remark that goes during a drag keeps its room, until the slider is let go", async ({
  explorer,
}) => {
  const equation = "y' = -2y + int(sin(x t y), t); y(0) = 1";
  await explorer.open({ equation, h: 0.0045, curves: "globalError,guaranteedBound,w,y" });
  const notes = explorer.plot("global").locator(".notes");
  const height = async () => (await explorer.canvas("global").boundingBox()).height;
  await expect(notes).toContainText("Here it is loose");
  const before = await height();

  await explorer.slider("h").dispatchEvent("pointerdown");
  await explorer.slider("h").press("ArrowRight");
  await expect(notes).not.toContainText("Here it is loose");
  expect(await height()).toBe(before);

  await explorer.slider("h").dispatchEvent("pointerup");
  await expect.poll(height).toBeGreaterThan(before);
});
