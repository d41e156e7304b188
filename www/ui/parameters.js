// A slider for each parameter of a typed equation.

import { withCore } from "../core/module.js";
import { quick } from "../core/results.js";
import { isParameter } from "../state/keys.js";
import { byId, onChange } from "./dom.js";
import { Slider } from "./slider.js";
import { SIGNED } from "./stops.js";

/**
 * A link may spell λ as lambda.
 * @param {string} key
 */
export const parameterName = (key) =>
  withCore((core) => core.canonicalName(key.slice("params.".length)));

/** @returns {(shown: import("../state/keys.js").State, parameters: [string, number][]) => void} */
export function mountParameters() {
  /** @type {Slider[]} */
  let sliders = [];
  const rebuild = onChange((/** @type {[string, string][]} */ named) => {
    sliders = named.map(
      ([key, name]) => new Slider({ key, symbol: name, name: `${name}, parameter`, stops: SIGNED }),
    );
    byId("parameters").replaceChildren(...sliders.map((slider) => slider.element));
  });
  quick.watch(({ failure }) => {
    for (const slider of sliders)
      slider.showProblem(failure?.key === slider.key ? failure : undefined);
  });
  return (shown, parameters) => {
    const keys = new Map(
      Object.keys(shown)
        .filter(isParameter)
        .map((key) => [parameterName(key), key]),
    );
    rebuild(parameters.map(([name]) => [keys.get(name) ?? `params.${name}`, name]));
    for (const [index, slider] of sliders.entries())
      slider.show(shown[slider.key] ?? String(parameters[index][1]));
  };
}
