// The controls that every equation has, and the test equation's two sliders.

import { showNumber } from "../core/module.js";
import { criticalStep, quick, survey } from "../core/results.js";
import { hasPapersMethod, read } from "../state/keys.js";
import { adjust, choose, state } from "../state/store.js";
import { all, byId, fieldById, onChange, setText } from "./dom.js";
import { bindField, watchProblems } from "./field.js";
import { hasExampleSolution } from "./menus.js";
import { Slider } from "./slider.js";
import { BITS, FRACTIONS, SIGNED, STEPS } from "./stops.js";

export function mountControls() {
  const [lambda, gamma, step, bits, theta] = [
    { key: "lambda", symbol: "λ", words: "decay or growth", stops: SIGNED },
    { key: "gamma", symbol: "γ", words: "memory", stops: SIGNED },
    { key: "h", symbol: "h", words: "step size", stops: STEPS },
    { key: "bits", symbol: "bits", words: "of precision", stops: BITS },
    { key: "theta", symbol: "θ", words: "how implicit", stops: FRACTIONS },
  ].map((options) => new Slider(options));
  byId("mix").append(theta.element);
  byId("coefficients").append(lambda.element, gamma.element);
  step.element.append(byId("cue"));
  byId("step").append(step.element);
  byId("precision").append(bits.element);
  bits.mark([
    [11, "half"],
    [24, "single"],
    [53, "double"],
  ]);

  for (const slider of [lambda, gamma, step, theta, bits]) {
    const show = onChange((/** @type {string} */ text) => slider.show(text));
    state.watch((shown) => show(read(shown, slider.key)));
    quick.watch(({ failure }) =>
      slider.showProblem(failure?.key === slider.key ? failure : undefined),
    );
  }
  const markCritical = () => {
    const { step: at = 0, isEstimate } = criticalStep() ?? {};
    const label = `critical ${isEstimate ? "≈ " : ""}${showNumber(at, 3)}`;
    const isMarked = at >= STEPS[0] && at <= 1;
    step.mark(isMarked ? [[at, label]] : []);
    const { h = 0, verdict } = quick.value.report ?? {};
    const isPast = h > at;
    // Some rules are stable again at still longer steps.
    const isCalmAgain = isPast && verdict?.headline === "Stable";
    const cue = isPast
      ? "Drag h below the mark to calm it."
      : "Drag h past the red mark to break it.";
    setText(byId("cue"), isMarked && !isCalmAgain ? cue : "Drag h, and watch the errors.");
  };
  for (const feed of [quick, survey]) feed.watch(markCritical);

  bindRadios("scale");
  mountMore();
}

/** @param {string} key */
function bindRadios(key) {
  for (const radio of /** @type {HTMLInputElement[]} */ (all(`input[name=${key}]`))) {
    radio.addEventListener("change", () => choose({ [key]: radio.value }));
    state.watch((shown) => {
      radio.checked = read(shown, key) === radio.value;
    });
  }
}

function mountMore() {
  const showEnd = bindField(fieldById("xf"), (xf) => adjust({ xf }));
  watchProblems(fieldById("xf"), byId("xf-error"), "xf");

  // These change what the plots mean, so they must not act unseen.
  const reveal = onChange((/** @type {boolean} */ isSet) => {
    if (isSet) byId("more").setAttribute("open", "");
  });
  state.watch((shown) => {
    showEnd(read(shown, "xf"));
    const hasOwnSolution = "exact" in shown && !hasExampleSolution(shown);
    const isCompared = ("pin" in shown || "compare" in shown) && !("lesson" in shown);
    const hasHiddenQuadrature = "quadrature" in shown && hasPapersMethod(shown);
    reveal(
      "richardson" in shown ||
        hasHiddenQuadrature ||
        "bits" in shown ||
        hasOwnSolution ||
        isCompared,
    );
  });
}
