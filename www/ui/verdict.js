// The verdict, with the numbers and warnings beneath it.

import { quick } from "../core/results.js";
import { predicting } from "../state/lesson.js";
import { holding } from "../state/store.js";
import { isDocked } from "./dock.js";
import { all, byId, element, freshnessOf, onChange, setText } from "./dom.js";
import { catchUp, paced } from "./pace.js";

const WITHHELD = {
  headline: "Predict first",
  tone: "none",
  sentence: "Predict first: then the verdict appears.",
};

export function mountVerdict() {
  const headline = element("strong");
  // The numbers change all through a drag. Only a new headline is announced.
  const detail = element("span", { "aria-live": "off" });
  const showDetail = paced((/** @type {string} */ text) => setText(detail, text));
  const showWarnings = onChange((/** @type {string[]} */ warnings) => {
    byId("warnings").replaceChildren(...warnings.map((warning) => element("li", {}, warning)));
  });
  const showTone = onChange((/** @type {string} */ tone) => {
    byId("verdict-card").setAttribute("data-tone", tone);
    catchUp();
  });
  const showHeadline = onChange((/** @type {string} */ text) => {
    headline.textContent = text;
    byId("verdict").replaceChildren(element("span", {}, headline, detail));
    catchUp();
  });

  quick.watch(freshnessOf(byId("verdict-card")));
  const show = () => {
    const { report, failure } = quick.value;
    if (!report && !failure) return;
    const verdict =
      failure || !report ? refusal(failure) : predicting.value ? WITHHELD : report.verdict;
    showDetail(verdict.sentence.slice(verdict.headline.length));
    showHeadline(verdict.headline);
    showTone(verdict.tone);
    showWarnings(failure ? [] : (report?.warnings ?? []));
  };
  for (const signal of [quick, predicting]) signal.watch(show);

  mountFacts();
  // A warning that comes up during a drag lies over the plots, and moves them only after it.
  const slot = byId("warning-slot");
  holding.watch((isHeld) => {
    slot.style.height = isHeld ? `${slot.getBoundingClientRect().height}px` : "";
  });
}

/**
 * Plain words come first. The paper's numbers follow for the paper's equation, where there is room,
 * and are otherwise shown on request.
 */
function mountFacts() {
  const render = (/** @type {string[][]} */ [plain, further]) =>
    byId("facts").replaceChildren(...plain.flatMap(fact("")), ...further.flatMap(fact("further")));
  const show = paced(onChange(render));
  quick.watch(({ report, failure }) => {
    if (!report) return;
    if (failure) return show([["The plots show the last scenario that worked."], []]);
    const { run, numbers, reference } = report.facts;
    const isPapers = report.mapPosition !== undefined;
    show([run, [...(isPapers ? numbers : []), ...(reference ? [reference] : [])]]);
  });
  const showAll = () => {
    const { run = [], numbers = [], reference = [] } = quick.value.report?.facts ?? {};
    setText(byId("all-facts"), [run.join(" "), numbers, reference].flat().join("; "));
  };
  for (const opener of all("[data-opens=numbers]")) opener.addEventListener("click", showAll);
}

/**
 * Makes a fact, which keeps to one line if it can, and the space after it.
 * @param {string} kind Its class.
 */
const fact = (kind) => (/** @type {string} */ text) => [
  element("span", { class: kind }, text),
  " ",
];

/** @param {import("../core/protocol.js").Failure} [failure] */
function refusal(failure) {
  const field = /** @type {HTMLElement | null} */ (document.querySelector("[aria-invalid=true]"));
  // Where the field is not on view, its own message is not either. A dock may move on to another.
  const isOnView = field?.getClientRects().length && !(field.closest("#dock") && isDocked());
  const cause = isOnView ? "see the message under the marked field." : failure?.message;
  return { headline: "Not solved", tone: "none", sentence: `Not solved: ${cause}` };
}
