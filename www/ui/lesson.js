// The lesson beside the plots. A step sets a scenario, asks for a prediction, and lets it be tried.

import content from "#content";
import { read } from "../state/keys.js";
import { quote } from "../state/link.js";
import { choose, notice, open, state } from "../state/store.js";
import { byId, clamp, element, onChange } from "./dom.js";
import { fillMenu } from "./menus.js";
import { revealTabs } from "./tabs.js";

/** @import { Lesson, Step } from "../content/content.js" */

/**
 * @param {Lesson} lesson
 * @param {number} number Counted from 1.
 */
function openStep(lesson, number) {
  open(lesson.steps[number - 1].show, { lesson: lesson.id, step: String(number) });
  byId("lesson-title").focus();
  revealSubject(lesson.steps[number - 1]);
}

/**
 * On a wide screen the lesson stays in view, so the page can scroll to a tab that the step names.
 * @param {Step} step
 */
function revealSubject(step) {
  if (getComputedStyle(byId("lesson")).position !== "sticky") return;
  if (new URLSearchParams(step.show).has("tab")) revealTabs();
  else scrollTo(0, 0);
}

const close = () => choose({ lesson: undefined, step: undefined });

export function mountLesson() {
  fillMenu(
    "lesson-list",
    content.lessons.map((lesson) => [lesson.title, lesson.about, () => openStep(lesson, 1)]),
  );
  byId("lesson-close").addEventListener("click", close);
  const show = onChange((/** @type {[string | undefined, number]} */ [id, number]) => {
    const lesson = content.lessons.find((lesson) => lesson.id === id);
    byId("lesson").hidden = !lesson;
    document.body.classList.toggle("teaching", Boolean(lesson));
    if (lesson) showStep(lesson, clamp(number, 1, lesson.steps.length));
    else if (id !== undefined)
      notice.set(`There is no lesson ${quote(id)}. Choose one under Lessons.`);
  });
  state.watch((shown) => show([shown.lesson, Number(read(shown, "step"))]));
}

/**
 * @param {Lesson} lesson
 * @param {number} number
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

  byId("lesson-try").textContent = step.action;
  byId("lesson-try").onclick = () => {
    open(step.show, {
      ...Object.fromEntries(new URLSearchParams(step.try)),
      lesson: lesson.id,
      step: String(number),
    });
    labels[step.answer - 1].classList.add("right");
    byId("lesson-answer").replaceChildren(
      element(
        "strong",
        {},
        judgement(
          step,
          radios.findIndex((radio) => radio.checked),
        ),
      ),
      ` ${step.explanation}`,
    );
    revealSubject(step);
  };
  byId("lesson-back").hidden = number === 1;
  byId("lesson-back").onclick = () => openStep(lesson, number - 1);
  byId("lesson-next").textContent = isLast ? (following ? "Next lesson" : "Finish") : "Next";
  byId("lesson-next").onclick = () =>
    isLast ? (following ? openStep(following, 1) : close()) : openStep(lesson, number + 1);
}

/**
 * @param {Step} step
 * @param {number} chosen An index, or −1.
 */
function judgement({ choices, answer }, chosen) {
  if (chosen === answer - 1) return "Yes.";
  return `${chosen < 0 ? "" : "Not quite. "}The answer is “${choices[answer - 1]}”.`;
}
