// The cursor that the plots against x share. A click or Enter traces the error at its node.

import { quick } from "../core/results.js";
import { Signal } from "../state/signal.js";
import { choose, state } from "../state/store.js";
import { clamp, element } from "../ui/dom.js";
import { revealTabs } from "../ui/tabs.js";
import { swatch, symbolOf } from "./legend.js";

/** @import { Plot } from "./plot.js" */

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
      mark(
        plot,
        picked,
        state.value.tab === "contributions"
          ? Math.min(Number(state.value.node ?? Infinity), (quick.value.report?.reach ?? 1) - 1)
          : undefined,
      );
    };
    for (const signal of [cursor, state, plot.drawn]) signal.watch(follow);
    return readout;
  });

  const refresh = async () => {
    const { query, busy } = quick.value;
    if (cursor.value === undefined || busy) return;
    const curves = plots.map(
      (plot) => plot.drawn.value?.picture.legend.filter(({ id, shown }) => id && shown) ?? [],
    );
    const ids = curves.flat().map(({ id }) => id ?? "");
    const answer =
      query === undefined
        ? { value: ["Stale"] }
        : await quick.lane.ask("readout", query, cursor.value, ids);
    if (!answer?.value) return;
    const [place, ...values] = answer.value;
    for (const [index, readout] of readouts.entries()) {
      const rows = curves[index].map((item) => {
        const label = item.symbol ? symbolOf(item) : [`${item.name} `];
        return element(
          "div",
          {},
          swatch(item),
          element("span", {}, ...label),
          values.shift() ?? "–",
        );
      });
      readout.replaceChildren(element("strong", {}, place), ...rows);
    }
  };
  cursor.watch(refresh);
  quick.watch(refresh);
}

/**
 * @param {Plot} plot
 * @param {HTMLElement} line
 * @param {number | undefined} node
 */
function mark(plot, line, node) {
  const report = quick.value.report;
  line.hidden = node === undefined || !report;
  if (node !== undefined && report)
    plot.place(line, [report.start + Math.min(node, report.steps) * report.h]);
}

function trace() {
  if (cursor.value === undefined) return;
  choose({ tab: "contributions", node: String(cursor.value) });
  revealTabs();
}

/**
 * @param {Plot} plot
 * @param {HTMLElement} readout
 */
function listen(plot, readout) {
  const { canvas } = plot;
  /** @param {number} node */
  const moveTo = (node) => cursor.set(clamp(Math.round(node), 0, quick.value.report?.steps ?? 0));
  let byTouch = false;
  /** @param {PointerEvent} event */
  const point = (event) => {
    const [report, at] = [quick.value.report, plot.coordinatesAt(event)];
    byTouch = event.pointerType === "touch";
    readout.removeAttribute("aria-live");
    if (report && at) moveTo((at[0] - report.start) / report.h);
  };
  canvas.tabIndex = 0;
  canvas.setAttribute("aria-keyshortcuts", "ArrowLeft ArrowRight PageUp PageDown Home End Enter");
  canvas.addEventListener("pointerdown", point);
  canvas.addEventListener("pointermove", point);
  canvas.addEventListener("pointerleave", () => byTouch || cursor.set(undefined));
  for (const type of ["pointercancel", "blur"])
    canvas.addEventListener(type, () => cursor.set(undefined));
  // A tap only reads the values, unless the contributions are already on view.
  canvas.addEventListener(
    "click",
    () => (byTouch && state.value.tab !== "contributions") || trace(),
  );
  canvas.addEventListener("keydown", (event) => {
    const [node, steps] = [cursor.value ?? 0, quick.value.report?.steps ?? 0];
    const leap = Math.ceil(steps / 20);
    const target = {
      ArrowRight: node + 1,
      ArrowLeft: node - 1,
      PageUp: node + leap,
      PageDown: node - leap,
      Home: 0,
      End: steps,
    }[event.key];
    if (event.key === "Enter") trace();
    if (event.key === "Escape") cursor.set(undefined);
    if (target === undefined) return;
    event.preventDefault();
    readout.setAttribute("aria-live", "polite");
    moveTo(target);
  });
}
