// The keys of a link. The state is these keys with their text, less those at their default.

import schema from "#schema";

/** @typedef {Readonly<Record<string, string>>} State */

/** The parts that an embedded page can show. */
export const PARTS = {
  equation: "Equation",
  parameters: "Parameter sliders",
  h: "Step slider",
  method: "Method",
  more: "More",
  compare: "Play, Pin and Both methods",
  map: "Stability map",
  verdict: "Verdict",
  solution: "Solution",
  global: "Global error",
  local: "Local error",
  tabs: "Tabs",
};

export const PLOTS = [
  "solution",
  "global",
  "local",
  "step",
  "trapezia",
  "order",
  "contributions",
  "map",
  "region",
  "roots",
  "amplification",
];

export const USUAL_PARTS = "equation,parameters,h,method,verdict,global";

/**
 * @typedef {object} Key
 * @property {string} [initial] Links leave it out, so it must never change.
 * @property {string[]} [choices] The values it can take.
 * @property {boolean} [list] Whether it holds several choices, with commas between.
 * @property {boolean} [whole] Whether it is a whole number.
 * @property {boolean} [real] Whether it is any finite number.
 */

/**
 * The core checks a scenario's values, so only the keys without a text field list their choices.
 * @type {Record<string, string[]>}
 */
const CHOICES = {
  ...Object.fromEntries(
    schema.keys.flatMap(({ name, choices }) => (choices.length ? [[name, choices]] : [])),
  ),
  richardson: [..."123456"],
};

/** In `compare`, this stands for the other of the paper's methods, or the nearer of them. */
export const RIVAL = "1";

/** @type {Record<string, Key>} */
const SCENARIO = Object.fromEntries(
  schema.keys.map(({ name, initial }) => [name, { initial, choices: CHOICES[name] }]),
);

/** @type {Record<string, Key>} */
export const KEYS = {
  ...SCENARIO,
  // The text that the equation was taken from. If it could not be read, the equation is empty.
  exercise: {},
  scale: { initial: "log", choices: ["log", "signed"] },
  curves: {
    initial: schema.curves.flatMap(({ key, isDefault }) => (isDefault ? key : [])).join(),
    choices: schema.curves.map(({ key }) => key),
    list: true,
  },
  from: { real: true },
  to: { real: true },
  origin: { initial: "0", choices: ["0", "1"] },
  enlarge: { choices: PLOTS },
  tab: {
    initial: "solution",
    choices: ["solution", "step", "order", "contributions", "table", "mathematics"],
  },
  node: { whole: true },
  row: { initial: "0", whole: true },
  columns: { initial: "main", choices: ["main", "all"] },
  pin: {},
  compare: { initial: "0", choices: ["0", RIVAL, ...CHOICES.method], list: true },
  lesson: {},
  step: { initial: "1", whole: true },
  theme: { choices: ["light", "dark"] },
  present: { initial: "0", choices: ["0", "1"] },
  embed: { choices: ["1", ...Object.keys(PARTS)], list: true },
};

/** @param {string} key */
export const isParameter = (key) => key.startsWith("params.");

/**
 * Whether a key is an end of a parameter's slider.
 * @param {string} key
 */
export const isEnd = (key) => /^(min|max)\./.test(key);

/** @param {string} key */
export const isKey = (key) => Object.hasOwn(KEYS, key) || isParameter(key) || isEnd(key);

/** @param {string} key */
export const isAppearance = (key) => ["theme", "present", "embed"].includes(key);

/** @param {string} key */
export const isScenarioKey = (key) => Object.hasOwn(SCENARIO, key) || isParameter(key);

/**
 * Whether a key is part of the equation, and not of how that is solved.
 * @param {string} key
 */
export const isEquationKey = (key) =>
  isParameter(key) ||
  isEnd(key) ||
  key === "exercise" ||
  schema.keys.some(({ name, isOfEquation }) => name === key && isOfEquation);

/**
 * @param {State} state
 * @param {string} key
 */
export const read = (state, key) => state[key] ?? KEYS[key]?.initial ?? "";

/**
 * @param {State} state
 * @param {string} key
 */
export const readList = (state, key) => read(state, key).split(",").filter(Boolean);

/**
 * The parts of the page that are shown. Only an embed leaves any out.
 * @param {State} state
 */
export function partsIn(state) {
  if (!("embed" in state)) return Object.keys(PARTS);
  const listed = readList(state, "embed").filter((part) => part !== "1");
  return listed.length > 0 ? listed : USUAL_PARTS.split(",");
}

/**
 * The tab whose view is on the stage. The mathematics opens further down, and leaves it to the solution.
 * @param {State} state
 */
export function stagedTab(state) {
  const hasView = partsIn(state).includes("tabs") && state.tab !== "mathematics";
  return hasView ? read(state, "tab") : "solution";
}

/** @param {State} state */
export const hasPapersMethod = (state) => ["explicit", "implicit"].includes(read(state, "method"));

/**
 * The keys of the rules to compare with.
 * @param {State} state
 */
export const comparedIn = (state) =>
  readList(state, "compare").filter((key) => key !== KEYS.compare.initial);

/**
 * @param {State} state
 * @param {string} key One that holds a number, and has no default.
 */
export const readOptional = (state, key) => (key in state ? Number(state[key]) : undefined);

/**
 * @param {State} state
 * @param {(key: string) => boolean} keep
 * @returns {State}
 */
export const pick = (state, keep) =>
  Object.fromEntries(Object.entries(state).filter(([key]) => keep(key)));
