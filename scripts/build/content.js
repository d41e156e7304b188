// Reads the lessons, examples and figures, and refuses a file that the page could not show.

import { existsSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { isParameter, isScenarioKey, KEYS, PLOTS } from "../../www/state/keys.js";
import { fromQuery, scenarioQuery } from "../../www/state/link.js";
import { YamlFile } from "./yaml.js";

/** @import { Content, Lesson, Step } from "../../www/content/content.js" */
/** @import { Place } from "./yaml.js" */

/** @typedef {(query: string) => void} ScenarioCheck Throws if the core refuses a scenario. */

/** @type {ScenarioCheck} */
const unchecked = () => {};

const FOLDER = "www/content";

/** Notepad may add `.txt` unseen. */
const ENDING = /\.ya?ml(\.txt)?$/i;

/**
 * @param {ScenarioCheck} [check]
 * @returns {Content}
 */
export function readContent(check = unchecked) {
  const examples = new YamlFile(`${FOLDER}/examples.yaml`);
  const figures = new YamlFile(`${FOLDER}/figures.yaml`);
  return {
    examples: examples.items([], 0).map((place) => ({
      title: examples.text([...place, "title"]),
      note: examples.get([...place, "note"]) ? examples.text([...place, "note"]) : "",
      show: readQuery(examples, [...place, "show"], check),
    })),
    figures: figures.items([], 0).map((place) => ({
      show: readQuery(figures, [...place, "show"], check),
      note: figures.text([...place, "note"]),
      printed: /** @type {string | undefined} */ (figures.get([...place, "printed"])),
    })),
    lessons: readLessons(`${FOLDER}/lessons`, check),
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
 * @param {string} folder Git drops it with its last file.
 * @param {ScenarioCheck} check
 */
export function readLessons(folder, check) {
  // macOS and editors leave hidden files beside the real ones.
  const isLesson = (/** @type {string} */ name) => ENDING.test(name) && !name.startsWith(".");
  const names = existsSync(folder) ? readdirSync(folder).filter(isLesson) : [];
  names.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const lessons = names.map((name) => readLesson(`${folder}/${name}`, check));
  for (const [index, { id }] of lessons.entries()) {
    const first = lessons.findIndex((other) => other.id === id);
    if (first < index)
      throw new Error(`${folder}/${names[index]}: ${names[first]} has the name "${id}" already.`);
  }
  return lessons;
}

/**
 * @param {string} path Its name, less a leading number, is the lesson's id in links.
 * @param {ScenarioCheck} [check]
 * @returns {Lesson}
 */
export function readLesson(path, check = unchecked) {
  const file = new YamlFile(path);
  return {
    id: basename(path).replace(ENDING, "").replace(/^\d+-/, ""),
    title: file.text(["title"]),
    about: file.text(["about"]),
    steps: file.items(["steps"], 1).map((place) => readStep(file, place, check)),
  };
}

/**
 * @param {YamlFile} file
 * @param {Place} place
 * @param {ScenarioCheck} check
 * @returns {Step}
 */
function readStep(file, place, check) {
  const at = (/** @type {string} */ field) => [...place, field];
  const show = readQuery(file, at("show"), unchecked);
  const tried = readQuery(file, at("try"), unchecked, show);
  // A step may start from a refused scenario, if its action mends that.
  try {
    readQuery(file, at("try"), check, show);
  } catch (error) {
    readQuery(file, at("show"), check);
    throw error;
  }

  const choices = file.items(at("choices"), 1).map((choice) => file.text(choice));
  const answer = Number(file.text(at("answer")));
  if (!choices[answer - 1])
    throw file.fault(
      at("answer"),
      `answer must be a choice's number, from 1 to ${choices.length}.`,
    );

  const ofTab = PLOTS.find((plot) => plot === new URLSearchParams(show).get("tab"));
  const plots = [file.get(at("plot")) ?? ofTab ?? "global"].flat().map(String);
  if (plots.length === 0 || !plots.every((plot) => PLOTS.includes(plot)))
    throw file.fault(at("plot"), `plot must name one or more of ${PLOTS.join(", ")}.`);

  return {
    show,
    plots,
    text: file.text(at("text")),
    question: file.text(at("question")),
    choices,
    answer,
    action: file.text(at("action")),
    try: tried,
    explanation: file.text(at("explanation")),
    claims: file.items(at("claims"), 0).map((claim) => ({
      at: file.get([...claim, "at"]) ? readQuery(file, [...claim, "at"], unchecked, show) : "",
      measure: file.text([...claim, "measure"]),
      is: file.text([...claim, "is"]),
    })),
  };
}

/**
 * The keys of a link, which a file gives as a query string or as a map.
 * @param {YamlFile} file
 * @param {Place} place
 * @param {ScenarioCheck} check
 * @param {string} [base] The query that they add to.
 */
function readQuery(file, place, check, base = "") {
  const value = file.get(place);
  if (value === undefined || Array.isArray(value))
    throw file.fault(place, `${place.at(-1)} must give the keys of a link, such as h=0.01.`);
  const query = new URLSearchParams(/** @type {string | Record<string, string>} */ (value));
  const merged = Object.fromEntries([...new URLSearchParams(base), ...query]);
  const { state, problems } = fromQuery(String(new URLSearchParams(merged)));
  try {
    if (problems.length > 0) throw new Error(problems[0]);
    check(scenarioQuery(state));
  } catch (error) {
    throw file.fault(place, /** @type {Error} */ (error).message);
  }
  return query.toString();
}
