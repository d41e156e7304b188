// Brings plots forward: the one that is enlarged, or those that a lesson asks about.
//
// Such a plot joins the chosen view on the stage. Where it is to be seen alone, it goes into the
// spotlight under the verdict, and the stage and the errors move down.

import { quick } from "../core/results.js";
import { readList, stagedTab } from "../state/keys.js";
import { placeIn } from "../state/lesson.js";
import { choose, state } from "../state/store.js";
import { button, byId, element, onChange } from "../ui/dom.js";

/** @import { Plot } from "./plot.js" */

/** Beside a lesson, such a screen has room only for the lesson's own plots. */
const SMALL_SCREEN = "(width < 75rem), (height < 30rem)";

/** @param {Record<string, Plot>} plots */
export function mountStage(plots) {
  const toggles = Object.values(plots).map(addToggle);
  /** @type {(() => void)[]} */
  let undoings = [];
  const feature = onChange((/** @type {{ names: string[], isSolo: boolean }} */ wanted) => {
    for (const undo of undoings) undo();
    undoings = wanted.names.map((name) => bringForward(plots[name].figure, wanted.isSolo));
    byId("first-screen").classList.toggle("solo", wanted.isSolo);
  });

  const small = matchMedia(SMALL_SCREEN);
  const applies = (/** @type {string} */ name) =>
    name in plots && !plots[name].figure.hidden && !plots[name].figure.closest(".left-out");
  // If the equation or an embed lacks all the plots that a lesson asks for, the global error stands in.
  const shownOf = (/** @type {string[]} */ asked) =>
    (asked.some(applies) ? asked : ["global"]).filter(applies);
  const arrange = () => {
    const { enlarge, present, tab } = state.value;
    const isEnlarged = applies(enlarge);
    const asked = placeIn(state.value)?.step.plots;
    const ofLesson = asked ? shownOf(asked) : [];
    const isSolo = isEnlarged || (ofLesson.length > 0 && (small.matches || Boolean(present)));
    // An embed that asks for the solution keeps it beside whichever tab is open.
    const ofEmbed =
      !asked && readList(state.value, "embed").includes("solution") ? ["solution"] : [];
    const names = isEnlarged ? [enlarge] : [...ofLesson, ...ofEmbed];
    // Another tab may hide a plot that was on view, so that counts as a change too.
    const wanted = { names, isSolo, tab: isSolo ? undefined : tab };
    feature(wanted);
    for (const { name, toggle } of toggles) {
      const isPressed = String(isEnlarged && name === enlarge);
      if (toggle.ariaPressed !== isPressed) toggle.setAttribute("aria-pressed", isPressed);
    }
  };
  for (const signal of [state, quick]) signal.watch(arrange);
  small.addEventListener("change", arrange);
}

/** @param {Plot} plot */
function addToggle({ name, head }) {
  const label = `Enlarge: ${head.firstChild?.textContent}`;
  const toggle = button({ class: "enlarge", title: "Enlarge", "aria-label": label }, () => {
    choose({ enlarge: state.value.enlarge === name ? undefined : name });
    if (state.value.enlarge) byId("spotlight").scrollIntoView({ block: "nearest" });
    toggle.focus();
  });
  head.append(toggle);
  return { name, toggle };
}

/**
 * @param {HTMLElement} figure
 * @param {boolean} isSolo
 * @returns {() => void} Puts it back.
 */
function bringForward(figure, isSolo) {
  const gap = element("p", { class: "muted gap" }, "A plot from here has moved up the page.");
  const isOnView = figure.closest(`.errors, #panel-${stagedTab(state.value)}`);
  figure.classList.add("featured");
  if (isSolo || !isOnView) {
    figure.replaceWith(gap);
    byId(isSolo ? "spotlight" : "panels").append(figure);
  }
  return () => {
    figure.classList.remove("featured");
    if (gap.isConnected) gap.replaceWith(figure);
  };
}
