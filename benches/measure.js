// Timing and comparing, in Node and in the browser alike.

/** @typedef {{ work: string, ours: string, peer: string, result: string, goal: string, met: boolean }} Row */

/**
 * @param {number[]} values
 * @param {number} fraction
 */
export const percentile = (values, fraction) =>
  values.toSorted((a, b) => a - b)[Math.floor(fraction * (values.length - 1))];

/**
 * The median milliseconds of each job. They take turns, so a busy machine slows all alike.
 * @param {(() => unknown)[]} jobs
 */
export function race(...jobs) {
  const samples = jobs.map(() => /** @type {number[]} */ ([]));
  // Slow jobs stop after three rounds that count.
  const deadline = performance.now() + 15_000;
  for (let round = 0; round < (performance.now() < deadline ? 11 : 5); round++) {
    for (const [index, job] of jobs.entries()) {
      const start = performance.now();
      let count = 0;
      for (; count === 0 || performance.now() - start < 30; count++) job();
      // The first two rounds warm the compilers up.
      if (round >= 2) samples[index].push((performance.now() - start) / count);
    }
  }
  return samples.map((times) => percentile(times, 0.5));
}

/** @param {number} value */
export const rounded = (value) => String(Number(value.toPrecision(value < 10 ? 2 : 3)));

/**
 * @param {string} work
 * @param {string} peer
 * @param {number[]} times Ours and the peer's.
 * @param {number} goal The speed-up that is wanted.
 * @returns {Row}
 */
export const speedRow = (work, peer, [ours, theirs], goal) => ({
  work,
  ours: `${rounded(ours)} ms`,
  peer: `${peer}, ${rounded(theirs)} ms`,
  result: `${rounded(theirs / ours)}× the speed`,
  goal: `${goal}×`,
  met: theirs / ours >= goal,
});

/**
 * The same for a peer that we cannot match.
 * @param {string} work
 * @param {string} peer
 * @param {number[]} times Ours and the peer's.
 * @param {number} allowed How many times as long ours may take.
 * @returns {Row}
 */
export const timeRow = (work, peer, [ours, theirs], allowed) => ({
  ...speedRow(work, peer, [ours, theirs], 1 / allowed),
  result: `${rounded(ours / theirs)}× the time`,
  goal: `${allowed}×`,
});

/**
 * NaN if any value is.
 * @param {ArrayLike<number>} a
 * @param {ArrayLike<number>} b
 */
export const distance = (a, b) =>
  Array.from(a).reduce((most, value, index) => Math.max(most, Math.abs(value - b[index])), 0);

/**
 * @param {boolean} holds
 * @param {string} what
 */
export function check(holds, what) {
  if (!holds) throw new Error(`A wrong answer in the benchmark: ${what}`);
}
