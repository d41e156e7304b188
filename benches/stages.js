// The classical Runge–Kutta rule with Gregory's sums, against explicit Euler at the same step and
// against itself at ten times the size.

import { freshCore } from "./core.js";
import { check, distance, race, timeRow } from "./measure.js";
import { scalingRow } from "./scaling.js";

/** @import { Row } from "./measure.js" */
/** @import { Scenario } from "../www/package/types.js" */

const RK4 = /** @type {const} */ ({ method: "rk4", quadrature: "gregory" });

/** It may take this many times as long as Euler. */
const ALLOWED = 6;

/** This makes 10⁴ steps. */
const STEP = 5e-4;

/** @param {string} kernel */
const withKernel = (kernel) => ({ equation: `y' = -y + int(${kernel}, t); y(0) = 0.5` });

const SEPARABLE = withKernel("exp(t-x) y^2");
const SMOOTH = withKernel("y/(1+(x-t)^2)");

/**
 * Each by its name in the table. For the first two, Euler takes the scalar fast path.
 * @type {Record<string, Scenario>}
 */
const EQUATIONS = {
  "test equation": {},
  "`exp(t-x) y`": withKernel("exp(t-x) y"),
  "`exp(t-x) y^2`": SEPARABLE,
  "`y/(1+(x-t)^2)`": SMOOTH,
};

/** @returns {Promise<Row[]>} */
export async function stageRows() {
  const { analyze, solve } = await freshCore();
  const rows = [];
  for (const [name, equation] of Object.entries(EQUATIONS)) {
    const euler = { ...equation, h: STEP };
    const rk4 = { ...euler, ...RK4 };
    const { y } = analyze(euler);
    for (const [call, run] of Object.entries({ solve, analyze })) {
      const eulerError = distance(run(euler).w, y);
      check(eulerError < 0.02, `Euler, ${name}`);
      check(distance(run(rk4).w, y) < 1e-4 * eulerError, `RK4, ${name}`);
      const times = race(
        () => run(rk4),
        () => run(euler),
      );
      const work = `RK4 with Gregory, ${name}, 10⁴ steps: \`${call}\``;
      rows.push(timeRow(work, "Explicit Euler", times, ALLOWED));
    }
  }

  // At these steps the rule's own error is below that of the reference solution.
  const areRight = (/** @type {number[]} */ errors) => errors.every((error) => error < 1e-9);
  for (const [kind, equation] of Object.entries({ separable: SEPARABLE, smooth: SMOOTH })) {
    const work = `RK4 with Gregory, ${kind} kernel, 10⁴ to 10⁵ steps`;
    rows.push(await scalingRow(work, { ...equation, ...RK4 }, STEP, areRight));
  }
  return rows;
}
