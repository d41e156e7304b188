// The tabs that choose the view on the stage, with the node that two of them are about.

import { quick, slow } from "../core/results.js";
import { stagedTab } from "../state/keys.js";
import { adjust, choose, state } from "../state/store.js";
import { all, byId, freshnessOf, onChange, setText } from "./dom.js";
import { mountPicker } from "./picker.js";

/**
 * Whether the open tab is about one node.
 * @param {import("../state/keys.js").State} shown
 */
export const hasNode = (shown) => ["step", "contributions"].includes(stagedTab(shown));

export const revealStage = () => byId("stage").scrollIntoView({ block: "nearest" });

export function mountTabs() {
  const tabs = all("[role=tab]");
  const nameOf = (/** @type {HTMLElement} */ tab) => tab.id.replace("tab-", "");
  for (const [index, tab] of tabs.entries()) {
    tab.addEventListener("click", () => choose({ tab: nameOf(tab) }));
    tab.addEventListener("keydown", (event) => {
      const target = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      const next = tabs.at(target % tabs.length) ?? tab;
      next.focus();
      choose({ tab: nameOf(next) });
    });
  }
  const showTab = onChange((/** @type {string} */ name) => {
    for (const tab of tabs) {
      const isChosen = nameOf(tab) === name;
      tab.setAttribute("aria-selected", String(isChosen));
      tab.tabIndex = isChosen ? 0 : -1;
      byId(`panel-${nameOf(tab)}`).hidden = !isChosen;
    }
    byId("stage").dataset.tab = name;
    byId("node-picker").hidden = !hasNode({ tab: name });
  });
  state.watch((shown) => showTab(stagedTab(shown)));

  // A report has a stability region just if its equation has no integral.
  const showTrapezia = onChange((/** @type {boolean} */ hasIntegral) =>
    byId("panel-step").classList.toggle("without-integral", !hasIntegral),
  );
  quick.watch(({ report }) => showTrapezia(!report?.hasRegion));
  mountNode();
  mountMathematics();
}

/** The picker, and the global error at its node as a sum. */
function mountNode() {
  const showNode = mountPicker(byId("node-picker"), {
    name: "Node",
    onPick: (node) => adjust({ node: String(node) }),
  });
  slow.watch(freshnessOf(byId("recurrence")));
  slow.watch(({ report, busy }) => {
    if (!report) return;
    if (!busy) showNode({ value: report.node ?? 0, first: 1, last: report.reach - 1, stride: 1 });
    setText(byId("term-inherited-name"), report.step?.inheritedName ?? "from earlier errors");
    for (const term of /** @type {const} */ (["total", "fresh", "inherited", "memory"])) {
      setText(byId(`term-${term}`), report.step?.[term] ?? "–");
    }
  });
}

/** It unfolds under the plots. A link names it as a tab, so the address has it only if no view is chosen. */
function mountMathematics() {
  const details = /** @type {HTMLDetailsElement} */ (byId("mathematics"));
  const unfold = onChange((/** @type {boolean} */ isNamed) => {
    details.open = isNamed;
    // An embed must not scroll the page around it.
    if (isNamed && parent === window) details.scrollIntoView();
  });
  state.watch(({ tab }) => unfold(tab === "mathematics"));
  details.querySelector("summary")?.addEventListener("click", (event) => {
    const isForAddress = details.open ? state.value.tab === "mathematics" : !state.value.tab;
    if (!isForAddress) return;
    event.preventDefault();
    choose({ tab: details.open ? undefined : "mathematics" });
  });
}
