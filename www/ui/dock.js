// On a phone the sliders lie side by side in a dock under the plots, where one shows at a time.
// This makes the buttons that choose it. The style sheet decides whether there is a dock.

import { quick } from "../core/results.js";
import { state } from "../state/store.js";
import { all, byId, element, onChange } from "./dom.js";

/** The key of the slider in use. */
let inUse = "h";

const sliders = () => all("#sliders .slider").filter((slider) => !slider.closest("[hidden]"));

const keyOf = (/** @type {HTMLElement} */ slider) => slider.dataset.key ?? "";

export const isDocked = () => byId("dock-choice").offsetWidth > 0;

/** @param {string} key */
function use(key) {
  const keys = sliders().map(keyOf);
  inUse = keys.includes(key) ? key : "h";
  const choice = byId("dock-choice");
  for (const radio of choice.querySelectorAll("input")) radio.checked = radio.value === inUse;
  // With many sliders their buttons scroll, and the chosen one goes to the middle.
  const chosen = /** @type {HTMLElement} */ (choice.children[keys.indexOf(inUse)]);
  choice.scrollLeft = chosen.offsetLeft + (chosen.offsetWidth - choice.clientWidth) / 2;
  byId("sliders").scrollLeft = keys.indexOf(inUse) * byId("sliders").clientWidth;
}

/** @param {HTMLElement} slider */
function choiceFor(slider) {
  const radio = element("input", { type: "radio", name: "docked", value: keyOf(slider) });
  radio.addEventListener("change", () => use(radio.value));
  return element("label", {}, radio, slider.children[0].cloneNode(true));
}

export function mountDock() {
  const strip = byId("sliders");
  const offer = onChange((/** @type {string[]} */ _keys) => {
    byId("dock-choice").replaceChildren(...sliders().map(choiceFor));
    use(inUse);
  });
  state.watch(() => offer(sliders().map(keyOf)));

  // A bad value is explained under its slider, so that slider must show.
  const showCulprit = onChange((/** @type {string | undefined} */ key) => {
    if (key && sliders().map(keyOf).includes(key)) use(key);
  });
  quick.watch(({ failure }) => showCulprit(failure?.key));

  // The browser scrolls the strip by itself, to a control that gets the focus.
  strip.addEventListener("focusin", ({ target }) => {
    const slider = /** @type {HTMLElement} */ (target).closest(".slider");
    if (slider instanceof HTMLElement) use(keyOf(slider));
  });
  strip.addEventListener("scroll", () => {
    const nearest = sliders()[Math.round(strip.scrollLeft / strip.clientWidth)];
    if (nearest && isDocked()) use(keyOf(nearest));
  });
  addEventListener("resize", () => use(inUse));
}
