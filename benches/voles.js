// The time to reach an error of 1e-8, against voles. Each side runs at the best settings found for it.

import { freshCore } from "./core.js";
import { check, distance, percentile, race, speedRow } from "./measure.js";
import { askPython } from "./python.js";

const TOLERANCE = 1e-8;

/** An odd number has a median. Each turn starts Python anew, so there are few. */
const TURNS = 7;

/** @returns {Promise<import("./measure.js").Row[]>} */
export async function volesRows() {
  const core = await freshCore();
  const rows = [];
  for (const [lambda, gamma] of [
    [-1, -2],
    [-100, -200],
  ]) {
    const peer = askPython("voles_peer.py", lambda, gamma, TOLERANCE);
    check(peer.error <= TOLERANCE, "voles");

    const settings = cheapestSettings(core, lambda, gamma);
    const equation = `y' = ${lambda}(y - 1) + ${gamma} int(y, t); y(0) = 2`;
    const timePeer = () =>
      askPython("voles_peer.py", lambda, gamma, TOLERANCE, peer.method, peer.intervals)
        .milliseconds;
    for (const [kind, given, goal] of /** @type {const} */ ([
      ["built in", { lambda, gamma }, 10],
      ["typed", { equation }, 2],
    ])) {
      // Neither side is timed while it builds its input.
      const scenarios = settings.map((setting) => ({ ...given, ...setting }));
      const times = race(...scenarios.map((scenario) => () => core.solve(scenario)));
      const fastest = times.indexOf(Math.min(...times));
      const best = settings[fastest];
      const solve = () => core.solve(scenarios[fastest]);
      const { w } = solve();
      check(distance(w, core.analyze({ lambda, gamma, ...best }).y) <= TOLERANCE, kind);
      const work = `Error 1e-8 for (${lambda}, ${gamma}), ${kind}: ${best.method}, order ${best.richardson}, ${w.length - 1} steps`;
      const against = `voles (${peer.method}, ${peer.intervals} intervals)`;
      const timeOurs = () => race(solve)[0];
      rows.push(speedRow(work, against, byTurns(timeOurs, timePeer), goal));
    }
  }
  return rows;
}

/**
 * The median of what each side measures. The machine's speed drifts, so they take turns.
 * @param {(() => number)[]} sides
 */
function byTurns(...sides) {
  const turns = Array.from({ length: TURNS }, () => sides.map((measure) => measure()));
  const timesOf = (/** @type {number} */ side) => turns.map((times) => times[side]);
  return sides.map((_, side) => percentile(timesOf(side), 0.5));
}

/**
 * For each method and high order, the fewest steps that reach the tolerance.
 * @param {Awaited<ReturnType<typeof freshCore>>} core
 * @param {number} lambda
 * @param {number} gamma
 */
function cheapestSettings(core, lambda, gamma) {
  const found = [];
  for (const method of /** @type {const} */ (["explicit", "implicit"])) {
    for (const richardson of [4, 5, 6]) {
      for (let steps = 4; steps < 1e5; steps = Math.ceil(1.05 * steps)) {
        const { w, y } = core.analyze({ lambda, gamma, method, richardson, h: 5 / steps });
        if (!(distance(w, y) <= TOLERANCE)) continue;
        found.push({ method, richardson, h: 5 / steps });
        break;
      }
    }
  }
  return found;
}
