// What is measured in Chromium: drawing, dragging and the first load.

import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { build } from "esbuild";
import { serve } from "../scripts/serve.js";
import { chromiumOptions } from "../scripts/setup/browsers.js";
import { FIRST_LOAD, firstLoad } from "./first-load.js";
import { check, percentile, rounded, speedRow } from "./measure.js";

/** @import { Page } from "@playwright/test" */
/** @import { Row } from "./measure.js" */

const FRAME = 1000 / 60;
const PREVIEW = 50;

const H_DRAGS = [
  { steps: "10³", h: "5e-3", allowed: FRAME },
  { steps: "10⁴", h: "5e-4", allowed: 2 * FRAME },
];

/** Those that a newly typed equation starts with. */
const TYPED_CURVES = "globalError,guaranteedBound,localError,w,y";

/** @param {string} kernel */
const withKernel = (kernel) => `y' = -a y + int(${kernel}, t); y(0) = 1; a = 2`;

/** Each by its name in the table. */
const TYPED = {
  "`exp(t-x) y`": withKernel("exp(t-x) y"),
  "`exp(-(x-t)^2) y`": withKernel("exp(-(x-t)^2) y"),
  "`y/(1+(x-t)^2)`": withKernel("y/(1+(x-t)^2)"),
  "`sin(x t y)`": withKernel("sin(x t y)"),
  "`D^0.6 y`": "D^0.6 y = -a y; y(0) = 1; a = 10",
};

/** @returns {Promise<Row[]>} */
export async function browserRows() {
  const [browser, server] = await Promise.all([chromium.launch(chromiumOptions()), serve("dist")]);
  try {
    const open = () => browser.newPage({ viewport: { width: 1366, height: 768 } });
    const rows = await drawingRows(await open());
    const page = await open();
    /** @type {(keys: Record<string, string>, slider?: string) => ReturnType<typeof drag>} */
    const dragged = (keys, slider = "") =>
      drag(page, `${server.url}?${new URLSearchParams(keys)}`, slider);
    rows.push(dragRow("Dragging λ, 10³ steps", await dragged({})));
    rows.push(dragRow("Dragging λ, 10⁵ steps", await dragged({ h: "5e-5" })));
    const heavy = [await dragged({ h: "2.5e-6", tab: "order" })];
    for (const [name, equation] of Object.entries(TYPED)) {
      const typed = { equation, curves: TYPED_CURVES };
      for (const { steps, h, allowed } of H_DRAGS) {
        const measured = await dragged({ ...typed, h }, "h");
        rows.push(dragRow(`Dragging h, ${name}, ${steps} steps`, measured, allowed));
      }
      const measured = await dragged({ ...typed, h: "5e-5" });
      rows.push(dragRow(`Dragging a, ${name}, 10⁵ steps`, measured, PREVIEW));
      heavy.push(measured);
    }
    const longest = Math.max(...heavy.flatMap(({ tasks }) => tasks), 0);
    const ours = longest ? `${rounded(longest)} ms` : "under 50 ms";
    rows.push({
      work: "Longest task, dragging a or at 2×10⁶ steps",
      ours,
      peer: "",
      result: "",
      goal: "100 ms",
      met: longest <= 100,
    });
    return [...rows, sizeRow(await firstLoad(await open(), server.url))];
  } finally {
    server.close();
    await browser.close();
  }
}

/** @param {Page} page */
async function drawingRows(page) {
  const bundled = await build({
    entryPoints: ["benches/drawing.js"],
    bundle: true,
    write: false,
    globalName: "bench",
  });
  await page.addScriptTag({ content: bundled.outputFiles[0].text });
  const wasm = JSON.stringify([...readFileSync("dist/pkg/volterra_explorer_bg.wasm")]);
  const rows = [];
  for (const [power, raised] of [..."³⁴⁵⁶"].entries()) {
    const times = /** @type {number[]} */ (
      await page.evaluate(`bench.raceDrawing(${wasm}, ${1000 * 10 ** power})`)
    );
    rows.push(speedRow(`Drawing three curves of 10${raised} points`, "uPlot", times, 1));
  }
  await page.close();
  return rows;
}

/**
 * Moves a slider once a frame. A redraw lasts from the input until the plots are drawn, but
 * for what is marked as pending.
 * @param {Page} page
 * @param {string} url
 * @param {string} name How its label starts.
 */
async function drag(page, url, name) {
  await page.goto(url);
  await page.waitForSelector("[data-plot=global][data-state=current]");
  const range = page.getByRole("slider", { name: new RegExp(`^${name}`) }).first();
  const measured = await range.evaluate(async (/** @type {HTMLInputElement} */ slider) => {
    const figure = /** @type {HTMLElement} */ (document.querySelector("[data-plot=global]"));
    /** @type {number[]} */
    const tasks = [];
    /** @type {number[]} */
    const redraws = [];
    const outcomes = new Set();
    new PerformanceObserver((list) =>
      tasks.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({ type: "longtask" });
    let drawn = () => {};
    new MutationObserver(() => figure.dataset.state === "current" && drawn()).observe(figure, {
      attributes: true,
    });
    slider.dispatchEvent(new PointerEvent("pointerdown"));
    let moves = 0;
    const move = async () => {
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      // It swings two stops to either side.
      slider.valueAsNumber += (moves++ + 2) % 8 < 4 ? 1 : -1;
      slider.dispatchEvent(new Event("input"));
      await new Promise((resolve) => {
        drawn = () => resolve(0);
      });
      return performance.now() - start;
    };
    for (const deadline = performance.now() + 5000; moves < 200 && performance.now() < deadline; )
      redraws.push(await move());
    const timed = { redraws, tasks: [...tasks] };
    // Reading a canvas back slows it, so this comes last.
    for (let count = 0; count < 8; count++) {
      await move();
      outcomes.add(figure.querySelector("canvas")?.toDataURL());
    }
    return { ...timed, pictures: outcomes.size };
  });
  check(measured.pictures >= 5, "the plot did not follow the slider");
  return measured;
}

/**
 * @param {string} work
 * @param {{ redraws: number[] }} measured
 * @param {number} [allowed] Milliseconds.
 * @returns {Row}
 */
function dragRow(work, { redraws }, allowed = FRAME) {
  const share = redraws.filter((time) => time <= allowed).length / redraws.length;
  const ours = `median ${rounded(percentile(redraws, 0.5))} ms`;
  return {
    work,
    ours,
    peer: `${rounded(allowed)} ms`,
    result: `${Math.floor(100 * share)}% within it`,
    goal: "95%",
    met: share >= 0.95,
  };
}

/**
 * @param {number} size In bytes.
 * @returns {Row}
 */
const sizeRow = (size) => ({
  work: "First load, gzipped",
  ours: `${rounded(size / 1000)} KB`,
  peer: "",
  result: "",
  goal: `${FIRST_LOAD / 1000} KB`,
  met: size <= FIRST_LOAD,
});
