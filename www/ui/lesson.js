// The lesson beside the plots. A step sets a scenario, asks for a prediction, and lets it be tried.

import content from "#content";
import { isTried, placeIn, predicting } from "../state/lesson.js";
import { quote } from "../state/link.js";
import { choose, notice, open, state } from "../state/store.js";
import { all, byId, element, onChange } from "./dom.js";
import { fillMenu } from "./menus.js";
import { revealStage } from "./tabs.js";

/** @import { Lesson, Step } from "../content/content.js" */

/**
 * @param {Lesson} lesson
 * @param {number} number Counted from 1.
 */
function openStep(lesson, number) {
  open(lesson.steps[number - 1].show, { lesson: lesson.id, step: String(number) });
  byId("lesson-title").focus({ preventScroll: true });
  revealSubject();
}

/** A step's plots are on the first screen. The table may not be, and the mathematics shows itself. */
function revealSubject() {
  byId("lesson").scrollTo(0, 0);
  if (state.value.tab === "table") revealStage();
  else if (state.value.tab !== "mathematics") scrollTo(0, 0);
}

const close = () => choose({ lesson: undefined, step: undefined });

export function mountLesson() {
  fillMenu(
    "lesson-list",
    content.lessons.map((lesson) => [lesson.title, lesson.about, () => openStep(lesson, 1)]),
  );
  for (const opener of [byId("first-lesson"), ...all("[data-opens=lessons]")])
    opener.hidden = content.lessons.length === 0;
  byId("first-lesson").addEventListener("click", () => openStep(content.lessons[0], 1));
  byId("lesson-close").addEventListener("click", close);
  /** @type {(() => void) | undefined} */
  let explain;
  const show = onChange((/** @type {(string | undefined)[]} */ [id]) => {
    const place = placeIn(state.value);
    byId("lesson").hidden = !place;
    document.body.classList.toggle("teaching", Boolean(place));
    predicting.set(Boolean(place));
    explain = place && showStep(place.lesson, place.number);
    if (!place && id !== undefined)
      notice.set(`There is no lesson ${quote(id)}. Choose one under Lessons.`);
  });
  state.watch((shown) => {
    show([shown.lesson, shown.step]);
    const step = placeIn(shown)?.step;
    if (step && isTried(step, shown)) explain?.();
  });
}

/**
 * @param {Lesson} lesson
 * @param {number} number
 * @returns {() => void} Shows the answer.
 */
function showStep(lesson, number) {
  const step = lesson.steps[number - 1];
  const isLast = number === lesson.steps.length;
  const following = content.lessons[content.lessons.indexOf(lesson) + 1];
  byId("lesson-title").textContent = lesson.title;
  byId("lesson-progress").textContent = `Step ${number} of ${lesson.steps.length}`;
  byId("lesson-text").textContent = step.text;
  byId("lesson-answer").replaceChildren();

  const radios = step.choices.map(() => element("input", { type: "radio", name: "prediction" }));
  const labels = step.choices.map((choice, index) => element("label", {}, radios[index], choice));
  byId("lesson-choices").replaceChildren(element("legend", {}, step.question), ...labels);
  byId("lesson-choices").onchange = () => predicting.set(false);
  const showAnswer = onChange((/** @type {number} */ chosen) => {
    predicting.set(false);
    labels[step.answer - 1].classList.add("right");
    byId("lesson-answer").replaceChildren(
      element("strong", {}, judgement(step, chosen)),
      ` ${step.explanation}`,
    );
  });
  const explain = () => showAnswer(radios.findIndex((radio) => radio.checked));

  byId("lesson-try").textContent = step.action;
  byId("lesson-try").onclick = () => {
    const tried = Object.fromEntries(new URLSearchParams(step.try));
    open(step.show, { ...tried, lesson: lesson.id, step: String(number) });
    explain();
    if (["table", "mathematics"].includes(tried.tab)) return revealSubject();
    for (const id of ["lesson-next", "lesson-answer"])
      byId(id).scrollIntoView({ block: "nearest" });
  };
  byId("lesson-back").hidden = number === 1;
  byId("lesson-back").onclick = () => openStep(lesson, number - 1);
  byId("lesson-next").textContent = isLast ? (following ? "Next lesson" : "Finish") : "Next";
  byId("lesson-next").onclick = () =>
    isLast ? (following ? openStep(following, 1) : close()) : openStep(lesson, number + 1);
  return explain;
}

/**
 * @param {Step} step
 * @param {number} chosen An index, or −1.
 */
function judgement({ choices, answer }, chosen) {
  if (chosen === answer - 1) return "Right.";
  return `${chosen < 0 ? "" : "Not quite. "}The answer is “${choices[answer - 1]}”.`;
}
