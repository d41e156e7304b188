// Moving the scenario's point on the stability map, which sets λ and γ for the present h.

import { withCore } from "../core/module.js";
import { quick } from "../core/results.js";
import { adjust } from "../state/store.js";
import { element } from "../ui/dom.js";
import { holdUntilRelease } from "../ui/slider.js";

/** How far an arrow key moves the point, in the map's coordinates. */
const NUDGE = 0.05;

/** @param {number[] | undefined} position */
function moveTo(position) {
  const h = quick.value.report?.h;
  if (!position || h === undefined) return;
  const values = [...withCore((core) => core.coefficientsAt(position[0], position[1], h))];
  const [lambda, gamma] = values.map((value) => String(Number(value.toPrecision(3))));
  adjust({ lambda, gamma });
}

/** @param {import("./plot.js").Plot} plot */
export function mountMap(plot) {
  const label = "The scenario's point on the map. Arrow keys move it";
  const handle = element("button", {
    type: "button",
    class: "handle",
    "aria-label": label,
    "aria-describedby": "map-summary",
  });
  plot.box.append(handle);
  plot.drawn.watch(() => plot.place(handle, quick.value.report?.mapPosition ?? [0, 0]));

  plot.box.addEventListener("pointerdown", (event) => {
    // A finger anywhere but on the point scrolls the page.
    if (event.button !== 0 || (event.pointerType === "touch" && event.target !== handle)) return;
    plot.box.setPointerCapture(event.pointerId);
    holdUntilRelease();
    if (event.target !== handle) moveTo(plot.coordinatesAt(event));
  });
  plot.box.addEventListener("pointermove", (event) => {
    if (plot.box.hasPointerCapture(event.pointerId)) moveTo(plot.coordinatesAt(event));
  });
  handle.addEventListener("keydown", (event) => {
    const direction = {
      ArrowLeft: [-1, 0],
      ArrowRight: [1, 0],
      ArrowDown: [0, -1],
      ArrowUp: [0, 1],
    }[event.key];
    if (!direction) return;
    event.preventDefault();
    moveTo(quick.value.report?.mapPosition?.map((at, axis) => at + NUDGE * direction[axis]));
  });
}
