// A typed equation: its text, its typeset form and its options.

import { readNumber, withCore } from "../core/module.js";
import { quick } from "../core/results.js";
import { isEnd, isEquationKey, isParameter, KEYS, pick, read, readList } from "../state/keys.js";
import { Signal } from "../state/signal.js";
import { adjust, choose, state } from "../state/store.js";
import { all, button, byId, element, fieldById, onChange } from "./dom.js";
import { keysOfText, mountExercise } from "./exercise.js";
import { bindField, watchProblems } from "./field.js";
import { hasExampleSolution } from "./menus.js";
import { mountParameters, parameterName } from "./parameters.js";

/** @import { State } from "../state/keys.js" */
/** @import { Reading } from "../core/protocol.js" */

/** About how many characters fit on a line of the editor. */
const LINE_LENGTH = 34;

/** The editor has room for its placeholder, and scrolls beyond the most. */
const ROWS = { least: 4, most: 8 };

/** @type {Reading | undefined} How the last readable text was read. */
let reading;

/** Whether the editor is open and empty, while the test equation still stands. */
const isAwaitingText = new Signal(false);

/** A name that a slider has given a value is a parameter, whatever else it is known for. */
const givenNames = () => Object.keys(state.value).filter(isParameter).map(parameterName);

/**
 * Undefined if the text is wrong. The solver's failure then says why.
 * @param {string} text
 * @returns {Reading | undefined}
 */
function tryReading(text) {
  try {
    return withCore((core) => core.readEquation(text, givenNames()));
  } catch {
    return undefined;
  }
}

/** @param {string} name */
const stateName = (name) => withCore((core) => core.canonicalName(name)).replaceAll("'", "′");

/** @param {string[]} keys */
const unset = (keys) => Object.fromEntries(keys.map((key) => [key, undefined]));

/**
 * The text as the editor shows it. An exercise stays as it was typed. A bare equation has the
 * sliders' values in place of those that it gives.
 * @param {State} shown
 */
function textInUse(shown) {
  if ("exercise" in shown) return shown.exercise;
  if (!("equation" in shown)) return "";
  const keys = Object.keys(shown).filter(
    (key) => isParameter(key) && readNumber(shown[key]) !== undefined,
  );
  const values = keys.map((key) => String(readNumber(shown[key])));
  return keys.length
    ? withCore((core) => core.withValues(shown.equation, keys.map(parameterName), values))
    : shown.equation;
}

/**
 * Removes the settings of names that a text lacks.
 * @param {Reading | undefined} next
 */
function strays(next) {
  const isStray = (/** @type {string} */ key) =>
    key === "component"
      ? !next?.states.includes(stateName(state.value.component))
      : (isParameter(key) || isEnd(key)) &&
        !next?.parameters.some(({ name }) => name === parameterName(key));
  return next ? unset(Object.keys(state.value).filter(isStray)) : {};
}

/**
 * The parameters whose values an edit takes from the text, and no longer from their sliders.
 * @param {Reading | undefined} next
 */
function namesSetByText(next) {
  const written = (/** @type {Reading | undefined} */ some) =>
    some?.parameters.filter(({ isWritten }) => isWritten) ?? [];
  // The editor showed the sliders' values, so from now on the text has them.
  if (!("exercise" in state.value))
    return [...written(reading), ...written(next)].map(({ name }) => name);
  return written(next)
    .filter(({ name, value }) =>
      written(reading).every((old) => old.name !== name || old.value !== value),
    )
    .map(({ name }) => name);
}

/**
 * @param {string} text What is in the editor now.
 * @param {boolean} isPasted
 */
function edit(text, isPasted) {
  const keys = keysOfText(text, givenNames(), isPasted);
  const next = tryReading(keys.equation);
  const names = namesSetByText(next);
  const isInText = (/** @type {string} */ key) =>
    isParameter(key) && names.includes(parameterName(key));
  const stale = Object.keys(state.value).filter(isInText);
  if (hasExampleSolution(state.value)) stale.push("exact");
  if (!("equation" in state.value)) stale.push("lambda", "gamma", "from", "to");
  const isNew = !("equation" in state.value) || (isPasted && !("curves" in state.value));
  adjust({ ...strays(next), ...unset(stale), ...keys, ...(isNew ? withGuaranteedBound() : {}) });
}

/**
 * Puts the guaranteed bound in place of the paper's C and U. On most equations U is so far above the
 * errors that it flattens them. An extrapolated run has no guaranteed bound, and so keeps them.
 */
function withGuaranteedBound() {
  const shown = readList(state.value, "curves");
  if (!shown.includes("fittedBound") || "richardson" in state.value) return {};
  const stays = (/** @type {string} */ curve) =>
    curve === "guaranteedBound" ||
    (shown.includes(curve) && curve !== "fittedBound" && curve !== "coefficient");
  return { curves: KEYS.curves.choices?.filter(stays).join(",") };
}

/**
 * Whether an edit brought in many characters at once. A keyboard that composes words does not count.
 * @param {InputEvent} event
 */
const isPaste = ({ inputType, data }) =>
  /^insertFrom/.test(inputType) || (inputType === "insertText" && (data?.length ?? 0) > 1);

export function mountEditor() {
  const text = fieldById("equation");
  text.addEventListener("input", (event) =>
    edit(text.value, isPaste(/** @type {InputEvent} */ (event))),
  );
  watchProblems(text, byId("equation-error"), "equation", "exercise", "params", "component");
  mountRepair();
  mountSwitch();

  const showExact = bindField(
    fieldById("exact"),
    (exact) => adjust({ exact: exact || undefined }),
    (typed) => typed.trim(),
  );
  watchProblems(fieldById("exact"), byId("exact-error"), "exact");
  const component = fieldById("component");
  component.addEventListener("change", () => {
    // A closed form belongs to one unknown.
    choose({
      component: component.value === reading?.states[0] ? undefined : component.value,
      exact: undefined,
    });
  });

  const showStates = onChange((/** @type {string[]} */ states) => {
    component.replaceChildren(...states.map((name) => element("option", {}, name)));
  });
  const showEquation = onChange((/** @type {[string | undefined, string[]]} */ [equation]) => {
    const isTyped = equation !== undefined;
    for (const part of all("[data-only]"))
      part.hidden = isTyped !== (part.dataset.only === "typed");
    if (!isTyped) return;
    const next = tryReading(equation);
    byId("typeset").classList.toggle("outdated", !next);
    reading = next ?? reading;
    // The core builds this markup from the syntax tree, whose names are letters and digits.
    byId("typeset").innerHTML =
      reading?.mathml.map((statement) => `<p>${statement}</p>`).join("") ?? "";
    byId("remarks").textContent = next?.remarks.join(" ") ?? "";
    showStates(reading?.states ?? []);
  });
  const showParameters = mountParameters();
  const showExercise = mountExercise();
  const showText = onChange((/** @type {string} */ inUse) => {
    if (text.value !== inUse) text.value = inUse;
    const rows = inUse
      .split("\n")
      .reduce((sum, line) => sum + 1 + Math.floor(line.length / LINE_LENGTH), 1);
    text.setAttribute("rows", String(inUse ? Math.min(ROWS.most, rows) : ROWS.least));
  });
  state.watch((shown) => {
    showEquation([shown.equation, givenNames()]);
    showExercise(shown, givenNames());
    showText(textInUse(shown));
    if (!("equation" in shown)) return;
    showParameters(shown, reading?.parameters ?? []);
    showExact(read(shown, "exact"));
    component.value = stateName(shown.component ?? reading?.states[0] ?? "");
  });
}

/** Switches between the test equation and a typed one, and remembers each. */
function mountSwitch() {
  /** @type {Record<string, State>} */
  const remembered = { test: {}, typed: {} };
  const kindOf = (/** @type {State} */ shown) => ("equation" in shown ? "typed" : "test");
  // An exercise may bring its own step and interval, and a typed equation starts with its own bound.
  const isOwnKey = (/** @type {string} */ key) =>
    isEquationKey(key) || ["h", "xf", "curves"].includes(key);
  state.watch((shown) => {
    remembered[kindOf(shown)] = pick(shown, isOwnKey);
    if ("equation" in shown && isAwaitingText.value) isAwaitingText.set(false);
  });

  const show = onChange((/** @type {boolean} */ isOpen) => {
    for (const part of all("[data-editing]"))
      part.hidden = isOpen !== (part.dataset.editing === "yes");
    byId("edit").textContent = isOpen ? "Back to the test equation" : "Type your own equation";
  });
  for (const signal of [state, isAwaitingText])
    signal.watch(() => show("equation" in state.value || isAwaitingText.value));

  byId("edit").addEventListener("click", () => {
    const kind = kindOf(state.value);
    const other = remembered[kind === "typed" ? "test" : "typed"];
    if (kind === "test" && !("equation" in other)) isAwaitingText.set(!isAwaitingText.value);
    else choose({ ...unset([...Object.keys(remembered[kind]), "from", "to"]), ...other });
    byId("equation").focus();
  });
}

/** A link can set a name that its equation lacks, and no control would remove it. */
function mountRepair() {
  const repair = button({ class: "link" }, () => choose(strays(reading)), "Leave it out");
  quick.watch(({ failure }) => {
    const key = failure?.key ?? "";
    const isStray = key === "params" || key === "component";
    if (isStray && !repair.isConnected) byId("equation-error").append(" ", repair);
  });
}
