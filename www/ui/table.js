// The table of values, on the screen and on paper.

import { slow } from "../core/results.js";
import { read, stagedTab } from "../state/keys.js";
import { adjust, choose, state } from "../state/store.js";
import { byId, element, fieldById, freshnessOf, onChange } from "./dom.js";
import { mountPicker } from "./picker.js";

/** @typedef {Pick<import("../core/protocol.js").TablePage, "headings" | "rows">} Cells */

/** The node and x. */
const PLACE_COLUMNS = 2;

/** So many more fit across a page, which is those of two unknowns. */
const PRINTED_COLUMNS = 6;

export function mountTable() {
  const showRow = mountPicker(byId("row-picker"), {
    name: "First row",
    onPick: (row) => adjust({ row: String(row) }),
  });
  const showCells = onChange((/** @type {Cells} */ cells) =>
    byId("table").replaceChildren(tableOf(cells)),
  );
  // The chosen row is the first, except in a run that is shown whole.
  const scrollToRow = onChange((/** @type {number[]} */ [row, first]) => {
    const rows = byId("table").querySelectorAll("tr");
    const wanted = rows[Math.min(1 + Math.max(row - first, 0), rows.length - 1)];
    byId("table").scrollTop = wanted.offsetTop - rows[1].offsetTop;
  });
  slow.watch(freshnessOf(byId("table")));
  slow.watch(({ report, busy }) => {
    if (!report?.table) return;
    const { first, latestFirst, stride, headings, rows } = report.table;
    showCells({ headings, rows });
    if (busy) return;
    showRow({ value: first, first: 0, last: latestFirst, stride });
    scrollToRow([Number(read(state.value, "row")), first]);
  });
  const offerPages = () => {
    const hasPages = Boolean(slow.value.report?.table?.latestFirst);
    byId("row-picker").hidden = !(hasPages && stagedTab(state.value) === "table");
  };
  for (const signal of [state, slow]) signal.watch(offerPages);

  const allColumns = fieldById("all-columns");
  allColumns.addEventListener("change", () =>
    choose({ columns: allColumns.checked ? "all" : undefined }),
  );
  state.watch((shown) => {
    allColumns.checked = shown.columns === "all";
  });
}

/** Paper does not scroll, so a wide table is printed in parts, each with the node and x. */
export function prepareTableForPrint() {
  const { headings = [], rows = [] } = slow.value.report?.table ?? {};
  const parts = [];
  for (let from = PLACE_COLUMNS; from < headings.length; from += PRINTED_COLUMNS) {
    const part = (/** @type {string[]} */ cells) => [
      ...cells.slice(0, PLACE_COLUMNS),
      ...cells.slice(from, from + PRINTED_COLUMNS),
    ];
    parts.push(tableOf({ headings: part(headings), rows: rows.map(part) }));
  }
  byId("printed-table").replaceChildren(...parts);
}

/** @param {Cells} cells */
function tableOf({ headings, rows }) {
  const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
  const body = rows.map((row) => element("tr", {}, ...row.map((text) => element("td", {}, text))));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
}
