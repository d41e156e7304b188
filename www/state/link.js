// The state as a query string, and back.

import { isEnd, isKey, isParameter, isScenarioKey, KEYS, pick } from "./keys.js";

/** @typedef {import("./keys.js").State} State */

/** What mail programs and social sites add to links. */
const TRACKING =
  /^(utm_.*|.*clk?id|[gw]braid|igsh.*|mc_.id|mkt_tok|_hs.*|_g[al]|ref|ref_src|si|trk)$/;

/** @param {string} text */
export const quote = (text) => `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;

/**
 * The keys always come in the same order, so equal states give equal text.
 * @param {State} state
 */
export function toQuery(state) {
  const keys = [
    ...Object.keys(KEYS).filter((key) => key in state),
    ...Object.keys(state).filter(isParameter).sort(),
    ...Object.keys(state).filter(isEnd).sort(),
  ];
  return new URLSearchParams(keys.map((key) => [key, state[key]])).toString();
}

/** @param {State} state */
export const scenarioQuery = (state) => toQuery(pick(state, isScenarioKey));

/**
 * The part of an address that holds the state: its query, or else what follows the `#`. A site that
 * passes a link on may add a query of its own, before the `#` or at the very end.
 * @param {{ search: string, hash: string }} address
 */
export function queryIn({ search, hash }) {
  const hasKeys = [...new URLSearchParams(search).keys()].some(isKey);
  const query = hasKeys || !hash.includes("=") ? search.slice(1) : hash.slice(1);
  return query.replace(/\?(\w+)=/g, (text, key) => (TRACKING.test(key) ? `&${key}=` : text));
}

/**
 * Takes what it can from a query string, with a sentence for each thing that it leaves out.
 * @param {string} query
 * @returns {{ state: State, problems: string[] }}
 */
export function fromQuery(query) {
  /** @type {Record<string, string>} */
  const state = {};
  const problems = [];
  const given = new URLSearchParams(query);
  for (const [key, text] of given) {
    const isLenient = KEYS[key]?.choices && (!KEYS[key].list || key === "compare");
    const value = isLenient
      ? text
          .trim()
          .toLowerCase()
          .replace(/\s*,\s*/g, ",")
      : text;
    const problem = problemWith(key, value, given.has("equation"));
    if (problem && !TRACKING.test(key)) problems.push(problem);
    if (!problem && value !== KEYS[key]?.initial) state[key] = value;
  }
  return { state, problems };
}

/**
 * @param {string} key
 * @param {string} value
 * @param {boolean} typed Whether the link has an equation.
 */
function problemWith(key, value, typed) {
  if (isParameter(key) || isEnd(key) || ["exact", "component", "exercise"].includes(key)) {
    return typed ? undefined : `${quote(key)} belongs to a typed equation, and the link has none.`;
  }
  if (!Object.hasOwn(KEYS, key)) {
    return `${quote(key)} is not a key. The keys are ${Object.keys(KEYS).join(", ")} and params.NAME.`;
  }
  const { choices, list, whole, real } = KEYS[key];
  if (whole && !/^\d{1,9}$/.test(value))
    return `${key} must be a whole number, not ${quote(value)}.`;
  if (real && !(value.trim() && Number.isFinite(Number(value))))
    return `${key} must be a number such as 0.25, not ${quote(value)}.`;
  const wrong = (list ? value.split(",").filter(Boolean) : [value]).find(
    (item) => choices && !choices.includes(item),
  );
  return wrong === undefined
    ? undefined
    : `${key} cannot be ${quote(wrong)}. It can be ${choices?.join(", ")}.`;
}
