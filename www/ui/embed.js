// The page inside another: the parts that it shows, and the height that it asks for.

import { addressOf } from "../state/address.js";
import { partsIn, pick } from "../state/keys.js";
import { state } from "../state/store.js";
import { all, byId, onChange } from "./dom.js";

export function mountEmbed() {
  if ("embed" in state.value && parent !== window) askForHeight();
  const embed = onChange(showParts);
  state.watch((shown) => {
    embed({ isEmbedded: "embed" in shown, parts: partsIn(shown) });
    if ("embed" in shown)
      byId("full-page").setAttribute("href", addressOf(pick(shown, (key) => key !== "embed")));
  });
}

/** @param {{ isEmbedded: boolean, parts: string[] }} wanted */
function showParts({ isEmbedded, parts }) {
  document.documentElement.classList.toggle("embedded", isEmbedded);
  // The solution is the first of the tabs.
  const shown = parts.includes("tabs") ? [...parts, "solution"] : parts;
  for (const part of all("[data-part]"))
    part.classList.toggle("left-out", !shown.includes(part.dataset.part ?? ""));
  byId("tools").hidden = !["solution", "global", "local"].some((plot) => shown.includes(plot));
  // A group of parts goes when all of them have.
  const emptied = all(".extras, .controls, .side, .stage, .errors, .plots, .results").filter(
    (group) => {
      const isEmpty = !group.querySelector("[data-part]:not(.left-out)");
      return group.classList.toggle("left-out", isEmpty);
    },
  );
  document.documentElement.classList.toggle(
    "one-column",
    emptied.some((group) => group.matches(".side, .results")),
  );
}

/** Tells the host the page's height, in the message that Canvas and PreTeXt heed. */
function askForHeight() {
  const root = document.documentElement;
  let [width, asked] = [0, 0];
  new ResizeObserver(() => {
    if (innerHeight === 0) return;
    // The plots fill the frame as it first was. If they filled each new one, it would grow for ever.
    if (width === 0) root.style.setProperty("--screen", `${innerHeight}px`);
    const height = Math.ceil(root.getBoundingClientRect().height);
    // At one width it only grows, so the text around it does not jump as warnings come and go.
    if (innerWidth === width && height <= asked) return;
    [width, asked] = [innerWidth, height];
    parent.postMessage({ subject: "lti.frameResize", height }, "*");
  }).observe(root);
}
