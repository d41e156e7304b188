// What a course brings: forced and nonlinear equations against a loop written by hand, and harder
// ones against a fixed unit of work.

import { freshCore } from "./core.js";
import { check, distance, race, timeRow } from "./measure.js";

/** @import { Row } from "./measure.js" */
/** @import { Analysis, Scenario } from "../www/package/types.js" */

const STEPS = 200_000;
const STEP = 5 / STEPS;

/**
 * Explicit Euler with a running trapezium sum, for y′ = cos x − yᵖ − ∫ e^{t−x} y dt.
 * @param {boolean} isCubic Whether p is 3, and not 1.
 */
function byHand(isCubic) {
  const w = new Float64Array(STEPS + 1).fill(1, 0, 1);
  const decay = Math.exp(-STEP);
  let past = 0;
  for (let i = 0; i < STEPS; i++) {
    const y = w[i];
    const integral = i > 0 ? past + (STEP / 2) * y : 0;
    w[i + 1] = y + STEP * (Math.cos(i * STEP) - (isCubic ? y * y * y : y) - integral);
    past = decay * (past + (i > 0 ? STEP : STEP / 2) * y);
  }
  return w;
}

const ROD_POINTS = 64;

/**
 * u_t = u_xx on [0, 1] with 0 at both ends, by central differences.
 * @param {(point: number) => number} initial By default sin πx.
 */
function heatEquation(initial = (point) => Math.sin((Math.PI * point) / (ROD_POINTS + 1))) {
  const at = (/** @type {number} */ i) => (i < 1 || i > ROD_POINTS ? "0" : `u${i}`);
  const lines = [];
  for (let i = 1; i <= ROD_POINTS; i++) {
    lines.push(`u${i}' = ${(ROD_POINTS + 1) ** 2}(${at(i - 1)} - 2u${i} + ${at(i + 1)})`);
    lines.push(`u${i}(0) = ${initial(i)}`);
  }
  return { equation: lines.join("\n"), h: 1e-4, xf: 0.1 };
}

/**
 * The sine is an eigenvector of the differences, so it keeps its shape.
 * @param {Analysis} run
 */
function isHeatRight({ x, y }) {
  const angle = Math.PI / (ROD_POINTS + 1);
  const rate = (2 * (ROD_POINTS + 1) * Math.sin(angle / 2)) ** 2;
  const exact = x.map((time) => Math.sin(angle) * Math.exp(-rate * time));
  return distance(y, exact) < 1e-11;
}

/**
 * Each has 1,000 steps, and may take so many units.
 * @type {{ name: string, scenario: Scenario, units: number, isRight?: (run: Analysis) => boolean }[]}
 */
const HARDER = [
  {
    name: "Heat equation, 64 unknowns, explicit",
    scenario: heatEquation(),
    units: 3,
    isRight: isHeatRight,
  },
  {
    name: "Heat equation, 64 unknowns, BDF2",
    scenario: { ...heatEquation(), method: "bdf2" },
    units: 6,
    isRight: isHeatRight,
  },
  {
    name: "Heat equation from a spike, explicit",
    scenario: heatEquation((i) => Number(i === 2)),
    units: 3,
  },
  {
    name: "Fractional Brusselator",
    scenario: {
      equation: "D^0.8 u = 1 - 4u + u^2 v; D^0.8 v = 3u - u^2 v; u(0) = 1.2; v(0) = 2.8",
      h: 0.02,
      xf: 20,
    },
    units: 3,
  },
  {
    name: "`sin(10x t) y`",
    scenario: { equation: "y' = -y + int(sin(10x t) y, t); y(0) = 1" },
    units: 5,
  },
];

/** @returns {Promise<Row[]>} */
export async function courseRows() {
  const { analyze, solve } = await freshCore();
  const rows = [];
  for (const term of ["y", "y^3"]) {
    const equation = `y' = cos(x) - ${term} - int(exp(t-x) y, t)`;
    const ours = () => solve({ equation: `${equation}; y(0) = 1`, h: STEP }).w;
    const peer = () => byHand(term === "y^3");
    check(distance(ours(), peer()) < 1e-10, equation);
    const work = `\`${equation}\`, 200,000 steps: \`solve\``;
    rows.push(timeRow(work, "Running sum in JavaScript", race(ours, peer), 3));
  }

  for (const { name, scenario, units, isRight } of HARDER) {
    const run = analyze(scenario);
    const isBounded = run.globalError.every(
      (error, node) => Math.abs(error) <= (run.guaranteedBound?.[node] ?? Number.NaN),
    );
    check(run.x.length === 1001 && isBounded && (isRight?.(run) ?? true), name);
    const times = race(
      () => analyze(scenario),
      () => analyze({ h: 5e-6 }),
    );
    rows.push(
      timeRow(`${name}, 1,000 steps: \`analyze\``, "Test equation, 10⁶ steps", times, units),
    );
  }
  return rows;
}
