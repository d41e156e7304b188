// The verdict, with the numbers and warnings beneath it.

import { quick } from "../core/results.js";
import { byId, element, freshnessOf, onChange, setText } from "./dom.js";

export function mountVerdict() {
  const headline = element("strong");
  // The numbers change on every frame of a drag. Only a new headline is announced.
  const detail = element("span", { "aria-live": "off" });
  const showWarnings = onChange((/** @type {string[]} */ warnings) => {
    byId("warnings").replaceChildren(...warnings.map((warning) => element("li", {}, warning)));
  });
  const showTone = onChange((/** @type {string} */ tone) =>
    byId("verdict-card").setAttribute("data-tone", tone),
  );
  const showHeadline = onChange((/** @type {string} */ text) => {
    headline.textContent = text;
    byId("verdict").replaceChildren(headline, detail);
  });

  quick.watch(freshnessOf(byId("verdict-card")));
  quick.watch(({ report, failure }) => {
    if (!report && !failure) return;
    const verdict = failure || !report ? refusal(failure) : report.verdict;
    setText(detail, verdict.sentence.slice(verdict.headline.length));
    showHeadline(verdict.headline);
    showTone(verdict.tone);
    const facts = (report?.facts ?? []).flatMap(([name, value]) => [
      element("span", {}, `${name} = ${value}`),
      "\u2003",
    ]);
    byId("facts").replaceChildren(
      ...(failure ? ["The plots are stale: they show the last scenario that worked."] : facts),
    );
    showWarnings(failure ? [] : (report?.warnings ?? []));
  });
}

/** @param {import("../core/protocol.js").Failure} [failure] */
function refusal(failure) {
  const field = /** @type {HTMLElement | null} */ (document.querySelector("[aria-invalid=true]"));
  // Where the field is not on view, its own message is not either.
  const cause = field?.offsetParent ? "see the message under the marked field." : failure?.message;
  return { headline: "Not solved", tone: "none", sentence: `Not solved: ${cause}` };
}
