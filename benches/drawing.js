// Runs in the browser: the page's drawing against uPlot's, for the same three curves.

import uPlot from "uplot";
import { analyze, draw, Explorer, initSync } from "#core";
import { check, race } from "./measure.js";

const SIZE = { width: 1000, height: 300 };
const CURVES = ["globalError", "fittedBound", "guaranteedBound"];

/**
 * Reading a pixel back makes the browser finish painting.
 * @param {CanvasRenderingContext2D} context
 * @param {number} x
 * @param {number} y
 */
function isRed(context, x, y) {
  const { data } = context.getImageData(Math.round(x), Math.round(y), 1, 1);
  return data[0] > 180 && data[1] < 120;
}

/**
 * Each side starts from arrays in its own memory, and thins, lays out and paints.
 * @param {number[]} wasm
 * @param {number} steps
 */
export async function raceDrawing(wasm, steps) {
  initSync({ module: await WebAssembly.compile(new Uint8Array(wasm)) });
  const scenario = { lambda: -1, gamma: -2, h: 5 / steps };
  const run = analyze(scenario);
  const [x, error] = [run.x[steps / 2], Math.abs(run.globalError[steps / 2])];

  const canvas = document.body.appendChild(Object.assign(document.createElement("canvas"), SIZE));
  const explorer = new Explorer(() => {});
  const query = Object.entries(scenario)
    .map((pair) => pair.join("="))
    .join("&");
  const request = {
    query,
    compare: [],
    curves: CURVES,
    signed: false,
    plots: [{ name: "global", columns: SIZE.width }],
  };
  const ours = () => {
    const [{ bytes, ranges }] = explorer.view(request).pictures;
    const { left, top, width, height } = draw(bytes, canvas, {
      ...SIZE,
      font: 14,
      dark: false,
      standalone: false,
    });
    const down = (ranges[3] - Math.log10(error)) / (ranges[3] - ranges[2]);
    return isRed(
      /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")),
      left + (x / 5) * width,
      top + down * height,
    );
  };

  // A logarithmic axis cannot take the zeros at the first node.
  const data = /** @type {uPlot.AlignedData} */ (
    [run.x, ...CURVES.map((id) => run[id].map(Math.abs))].map((values) => values.slice(1))
  );
  const series = [
    {},
    { stroke: "#d1301f", width: 2.5 },
    { stroke: "#1a2230", width: 1.8, dash: [11, 6] },
    { stroke: "#00855f", width: 1.5 },
  ];
  const scales = { x: { time: false }, y: { distr: 3 } };
  const plot = new uPlot(
    { ...SIZE, series, scales, legend: { show: false }, cursor: { show: false } },
    data,
    document.body,
  );
  await new Promise(requestAnimationFrame);
  const theirs = () => {
    plot.batch(() => plot.setData(data));
    return isRed(plot.ctx, plot.valToPos(x, "x", true), plot.valToPos(error, "y", true));
  };

  check(ours(), "our curve is not where it belongs");
  check(theirs(), "uPlot's curve is not where it belongs");
  const times = race(ours, theirs);
  explorer.free();
  plot.destroy();
  canvas.remove();
  return times;
}
