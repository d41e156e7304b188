// On paper each plot is drawn anew as SVG, since a canvas would only be stretched to fit.

import { quick } from "../core/results.js";
import { byId } from "../ui/dom.js";
import { prepareTableForPrint } from "../ui/table.js";

/** These fill the page's width, and the others stand in pairs. */
const WIDE = ["solution", "order", "contributions"];

/** @param {import("./plot.js").Plot[]} plots */
export function mountPrinting(plots) {
  const prepare = () => {
    byId("caption").textContent = quick.value.report?.caption.join("\n") ?? "";
    prepareTableForPrint();
    for (const plot of plots) {
      const isWide = WIDE.includes(plot.name) || plot.figure.matches("#spotlight > :only-child");
      plot.box.querySelector(":scope > svg")?.remove();
      plot.box.append(plot.svg({ width: isWide ? 680 : 330, height: 195 }));
    }
  };
  addEventListener("beforeprint", prepare);
  matchMedia("print").addEventListener("change", ({ matches }) => matches && prepare());
}
