// The cursor that the plots against x share. A click or Enter chooses its node.

import schema from "#schema";
import { quick, slow, widths } from "../core/results.js";
import { Signal } from "../state/signal.js";
import { choose, state } from "../state/store.js";
import { clamp, element } from "../ui/dom.js";
import { hasNode, revealStage } from "../ui/tabs.js";
import { swatch, symbolOf } from "./legend.js";
import { isZoomed, shownRange, zoomBy, zoomOut, zoomTo } from "./zoom.js";

/** @import { Plot } from "./plot.js" */

/** A second click within this time makes a double click, which zooms out. */
const DOUBLE_CLICK = 300;

/** The node under the cursor. */
const cursor = new Signal(/** @type {number | undefined} */ (undefined));

/** @param {Plot[]} plots */
export function mountCursor(plots) {
  const readouts = plots.map((plot) => {
    const readout = element("div", { class: "readout" });
    const line = element("div", { class: "cursor", hidden: "" }, readout);
    const picked = element("div", { class: "cursor picked", hidden: "" });
    plot.box.append(picked, line);
    listen(plot, readout);
    const follow = () => {
      mark(plot, line, cursor.value);
      mark(plot, picked, hasNode(state.value) ? slow.value.report?.node : undefined);
    };
    for (const signal of [cursor, state, slow, plot.drawn]) signal.watch(follow);
    return readout;
  });

  const refresh = async () => {
    const { query, busy, report } = quick.value;
    if (cursor.value === undefined || busy) return;
    if (report?.preview) return cursor.set(undefined);
    const curves = plots.map(readableIn);
    const reads = curves.flat().map((item) => item.reads);
    const wanted = { pin: state.value.pin, node: cursor.value, reads };
    const answer =
      query === undefined
        ? { value: ["Stale"] }
        : await quick.lane.ask("readout", { query, ...wanted });
    if (!answer?.value) return;
    const [place, ...values] = answer.value;
    for (const [index, readout] of readouts.entries()) {
      const rows = curves[index].map((item) =>
        element(
          "div",
          {},
          swatch(item),
          element("span", {}, ...labelOf(item)),
          values.shift() ?? "–",
        ),
      );
      readout.replaceChildren(element("strong", {}, place), ...rows);
    }
  };
  cursor.watch(refresh);
  quick.watch(refresh);
}

/**
 * The curves that a plot shows now. A hidden one may still hold those of a run that is gone.
 * @param {Plot} plot
 */
function readableIn({ name, drawn }) {
  const legend = name in widths.value ? drawn.value?.picture.legend : undefined;
  return legend?.filter(({ reads, shown }) => reads && shown) ?? [];
}

/**
 * The shortest name that tells a curve from the others: its run, its symbol, or else its name.
 * @param {import("../core/protocol.js").LegendItem} item
 */
function labelOf(item) {
  if (item.reads?.[1] === "pinned") return ["Pinned "];
  const rule = schema.rules.find(({ key }) => key === item.reads?.[1]);
  if (rule) return [`${rule.title} `];
  return item.symbol ? symbolOf(item) : [`${item.name} `];
}

/**
 * @param {Plot} plot
 * @param {HTMLElement} line
 * @param {number | undefined} node
 */
function mark(plot, line, node) {
  const [x, [from, to]] = [placeOf(node), shownRange()];
  const slack = 1e-6 * (to - from);
  line.hidden = !(x >= from - slack && x <= to + slack);
  if (!line.hidden) plot.place(line, [x]);
}

/**
 * NaN without a node or a run.
 * @param {number | undefined} node
 */
function placeOf(node = Number.NaN) {
  const { start = Number.NaN, h = 1, steps = 0 } = quick.value.report ?? {};
  return start + Math.min(node, steps) * h;
}

/** @param {number} x */
function nodeAt(x) {
  const { start = 0, h = 1, steps = 0 } = quick.value.report ?? {};
  return clamp(Math.round((x - start) / h), 0, steps);
}

/**
 * Opens the view of a node. The solution chooses none, since that view would take its own place.
 * @param {Plot} plot
 * @param {number | undefined} node
 */
function trace(plot, node) {
  if (node === undefined || plot.figure.closest("#panel-solution")) return;
  choose({ tab: hasNode(state.value) ? state.value.tab : "contributions", node: String(node) });
  if (!("lesson" in state.value)) revealStage();
}

/**
 * Moves the cursor or the range on view. Gives whether the key means anything here.
 * @param {Plot} plot
 * @param {KeyboardEvent} event
 */
function press(plot, { key, shiftKey }) {
  const [from, to] = shownRange();
  const [first, last] = [nodeAt(from), nodeAt(to)];
  const node = clamp(cursor.value ?? first, first, last);
  const pan = (/** @type {number} */ by) => zoomTo([from + by, to + by]);
  const moveTo = (/** @type {number} */ target) => {
    cursor.set(nodeAt(placeOf(target)));
    const x = placeOf(cursor.value);
    if (x < from || x > to) pan(x - (from + to) / 2);
  };
  const step = (/** @type {number} */ way) =>
    shiftKey ? pan((way * (to - from)) / 4) : moveTo(node + way);
  const leap = Math.ceil((last - first) / 20);
  const action = {
    ArrowRight: () => step(1),
    ArrowLeft: () => step(-1),
    PageUp: () => moveTo(node + leap),
    PageDown: () => moveTo(node - leap),
    Home: () => moveTo(0),
    End: () => moveTo(Infinity),
    "+": () => zoomBy(0.5, placeOf(node)),
    "-": () => zoomBy(2, placeOf(node)),
    0: zoomOut,
    Enter: () => trace(plot, cursor.value),
    Escape: () => cursor.set(undefined),
  }[key.replace("=", "+")];
  action?.();
  return Boolean(action);
}

/**
 * @param {Plot} plot
 * @param {HTMLElement} readout
 */
function listen(plot, readout) {
  const { canvas } = plot;
  let [byTouch, timer] = [false, 0];
  /** @param {PointerEvent} event */
  const point = (event) => {
    const at = plot.coordinatesAt(event);
    byTouch = event.pointerType === "touch";
    readout.removeAttribute("aria-live");
    cursor.set(at && event.isPrimary ? nodeAt(at[0]) : undefined);
  };
  canvas.tabIndex = 0;
  canvas.setAttribute(
    "aria-keyshortcuts",
    "ArrowLeft ArrowRight PageUp PageDown Home End Enter Plus - 0",
  );
  canvas.addEventListener("pointerdown", point);
  canvas.addEventListener("pointermove", point);
  canvas.addEventListener("pointerleave", () => byTouch || cursor.set(undefined));
  for (const type of ["pointercancel", "blur"])
    canvas.addEventListener(type, () => cursor.set(undefined));
  canvas.addEventListener("click", ({ detail }) => {
    clearTimeout(timer);
    // A tap only reads the values, unless a node's view is open already.
    if (detail > 1 || (byTouch && !hasNode(state.value))) return;
    timer = window.setTimeout(trace, isZoomed() ? DOUBLE_CLICK : 0, plot, cursor.value);
  });
  canvas.addEventListener("keydown", (event) => {
    readout.setAttribute("aria-live", "polite");
    if (!event.ctrlKey && !event.metaKey && !event.altKey && press(plot, event))
      event.preventDefault();
  });
}
