// Saves a plot as PNG or SVG, and the values as CSV.

import { Lane } from "../core/lane.js";
import { withCore } from "../core/module.js";
import { requestFor } from "../core/results.js";
import { state } from "../state/store.js";
import { all, byId, element, fieldById, messageOf } from "./dom.js";

const LOOK = { width: 900, height: 560, font: 15, dark: false, standalone: true };

/** 2700 pixels make 300 to the inch at a width of 23 cm. */
const PNG_DENSITY = 3;

const CSV_LINES = 20_000;

/** A sandbox blocks a download without telling the page, so that cannot say whether it was saved. */
const BLOCKED_ADVICE =
  " If it does not arrive, the page around this one blocks downloads. Copy the link under Share, and open it in a tab of its own.";

/** @param {string} text */
const say = (text) => byId("export-state").replaceChildren(text);

export function mountExport() {
  const lane = new Lane(({ pass, done }) => say(`${pass}: ${Math.round(100 * done)}%`));
  const buttons = all("[data-exports]");
  byId("export").addEventListener("close", () => lane.close());
  for (const exporter of buttons) {
    exporter.addEventListener("click", async () => {
      const format = exporter.dataset.exports;
      const plot = fieldById("export-plot").value;
      const name = `volterra-${format === "csv" ? "values" : plot}.${format}`;
      lane.close();
      say("Preparing…");
      try {
        save(format === "csv" ? await csv(lane) : await picture(lane, plot, format), name);
        say(`Handed ${name} to the browser.${parent === window ? "" : BLOCKED_ADVICE}`);
      } catch (error) {
        say(`Nothing was saved. ${messageOf(error)}`);
      }
    });
  }
}

/**
 * @template T
 * @param {import("../core/protocol.js").Answer<T> | undefined} answer
 */
function unwrap(answer) {
  if (answer?.value === undefined)
    throw new Error(answer?.failure?.message ?? "The export was cancelled.");
  return answer.value;
}

/** @param {Lane} lane */
async function csv(lane) {
  const request = requestFor(state.value, []);
  const parts = [];
  for (let first = 0; ; first += CSV_LINES) {
    const lines = unwrap(await lane.ask("csv", request, first, CSV_LINES));
    if (!lines) return new Blob(parts, { type: "text/csv" });
    parts.push(new Blob([lines]));
    say(`Writing row ${first + 1} onward…`);
  }
}

/** @type {Record<string, string>} For the plots that only some equations have. */
const WHY_MISSING = {
  map: "The map belongs to the test equation.",
  region: "Only an equation without integrals has a stability region.",
  roots: "Only an equation with constant slopes has roots.",
};

/**
 * @param {Lane} lane
 * @param {string} name
 * @param {string | undefined} format
 * @returns {Promise<Blob>}
 */
async function picture(lane, name, format) {
  const [found] = unwrap(
    await lane.ask("view", requestFor(state.value, [{ name, columns: 1200 }])),
  ).pictures;
  if (!found) throw new Error(WHY_MISSING[name]);
  if (format === "svg")
    return new Blob([withCore((core) => core.drawSvg(found.bytes, LOOK))], {
      type: "image/svg+xml",
    });
  const canvas = Object.assign(element("canvas"), {
    width: PNG_DENSITY * LOOK.width,
    height: PNG_DENSITY * LOOK.height,
  });
  withCore((core) => core.draw(found.bytes, canvas, LOOK));
  return new Promise((resolve, reject) => {
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error("The browser made no image.")),
    );
  });
}

/**
 * @param {Blob} blob
 * @param {string} name
 */
function save(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
