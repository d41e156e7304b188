// Reads the lessons, examples and figures, and refuses a file that the page could not show.

import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { parse } from "yaml";
import { isParameter, isScenarioKey, KEYS, PLOTS } from "../../www/state/keys.js";
import { fromQuery } from "../../www/state/link.js";
import { decode } from "./text.js";

/** @import { Content, Lesson } from "../../www/content/content.js" */

const FOLDER = "www/content";
const STEP_FIELDS = [
  "show",
  "text",
  "question",
  "choices",
  "answer",
  "action",
  "try",
  "explanation",
];

/** Notepad may add `.txt` unseen. */
const ENDING = /\.ya?ml(\.txt)?$/i;

/** @returns {Content} */
export function readContent() {
  // macOS and editors leave hidden files beside the real ones.
  const files = readdirSync(`${FOLDER}/lessons`).filter(
    (file) => ENDING.test(file) && !file.startsWith("."),
  );
  files.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  return {
    examples: readFile(`${FOLDER}/examples.yaml`),
    figures: readFile(`${FOLDER}/figures.yaml`),
    lessons: files.map((file) => readLesson(`${FOLDER}/lessons/${file}`)),
  };
}

/**
 * The scenario in some query strings, as the npm package takes it. Later keys win.
 * @param {string[]} queries
 */
export function scenarioOf(...queries) {
  const pairs = [...new URLSearchParams(queries.join("&"))].filter(([key]) => isScenarioKey(key));
  const isNumber = (/** @type {string} */ key) => !Number.isNaN(Number(KEYS[key]?.initial));
  const plain = pairs.filter(([key]) => !isParameter(key));
  const params = pairs
    .filter(([key]) => isParameter(key))
    .map(([key, text]) => [key.slice("params.".length), Number(text)]);
  return {
    ...Object.fromEntries(plain.map(([key, text]) => [key, isNumber(key) ? Number(text) : text])),
    params: Object.fromEntries(params),
  };
}

/**
 * Every scalar is read as text, so that a claim keeps the digits that it was written with.
 * @param {string} file
 */
function readFile(file) {
  /** @type {(key: unknown, value: unknown) => unknown} */
  const revive = (key, value) =>
    key === "show" || key === "try" || key === "at" ? asQuery(value) : value;
  try {
    return parse(decode(readFileSync(file)), revive, { schema: "failsafe" });
  } catch (error) {
    throw new Error(`${file}: ${/** @type {Error} */ (error).message}`);
  }
}

/** @param {unknown} value A query string, or a map of its keys. */
function asQuery(value) {
  const query = new URLSearchParams(/** @type {string | Record<string, string>} */ (value));
  // `try` and `at` add to a step's `show`, which may hold the equation that they need.
  const [problem] = fromQuery(`equation=&${query}`).problems;
  if (problem) throw new Error(problem);
  return query.toString();
}

/**
 * @param {string} file A path. Its name, less a leading number, is the lesson's id in links.
 * @returns {Lesson}
 */
export function readLesson(file) {
  /** @type {Lesson} */
  const lesson = readFile(file);
  /** @type {(holds: unknown, what: string) => void} */
  const demand = (holds, what) => {
    if (!holds) throw new Error(`${file}: ${what}.`);
  };
  demand(
    lesson?.title && lesson.about && Array.isArray(lesson.steps) && lesson.steps.length,
    "a lesson needs title, about and a list of steps",
  );
  for (const [index, step] of lesson.steps.entries()) {
    for (const field of STEP_FIELDS)
      demand(field in Object(step), `step ${index + 1} has no ${field}`);
    const ofTab = PLOTS.find((plot) => plot === new URLSearchParams(step.show).get("tab"));
    step.plots = [Object(step).plot ?? ofTab ?? "global"].flat();
    demand(
      step.plots.every((plot) => PLOTS.includes(plot)),
      `the plot of step ${index + 1} must be one of ${PLOTS.join(", ")}`,
    );
    step.answer = Number(step.answer);
    demand(
      Array.isArray(step.choices) && step.choices[step.answer - 1],
      `the answer of step ${index + 1} must be the number of one of its choices`,
    );
  }
  return { ...lesson, id: basename(file).replace(ENDING, "").replace(/^\d+-/, "") };
}
