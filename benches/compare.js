// Runs the benchmark here and in another built checkout by turns, and compares each row's time:
//   node benches/compare.js ../release [solver stages courses history voles browser]

import { existsSync } from "node:fs";
import { output, SHOWING_ERRORS } from "../scripts/shell.js";
import { rounded } from "./measure.js";

/** The machine's speed drifts, so each side keeps its best of this many turns. */
const ROUNDS = 3;

/** A row may take this many times as long as in the other checkout. */
const ALLOWED = 1.25;

const [other, ...chosen] = process.argv.slice(2);

/** @type {Map<string, number[]>} */
const best = new Map();
for (const part of chosen.length
  ? chosen
  : ["solver", "stages", "courses", "history", "voles", "browser"]) {
  // Each part has a file of its name. An older checkout lacks those that were added since.
  if (existsSync(`benches/${part}.js`) && !existsSync(`${other}/benches/${part}.js`)) {
    console.error(`"${other}" has no ${part} benchmark, so that is left out.`);
    continue;
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const [side, cwd] of [".", other].entries()) {
      const command = [process.execPath, "benches/run.js", part];
      const table = output(command, { cwd, ...SHOWING_ERRORS });
      if (table === undefined) throw new Error(`The ${part} benchmark failed in "${cwd}".`);
      for (const { name, time } of timedRows(table)) {
        const times = best.get(name) ?? [Infinity, Infinity];
        best.set(name, times.with(side, Math.min(times[side], time)));
      }
    }
  }
}

console.log("| Work | Here | There | Time here over there |\n|---|---|---|---|");
for (const [work, [here, there]] of best) {
  if (!Number.isFinite(here + there)) continue;
  console.log(`| ${work} | ${here} ms | ${there} ms | ${rounded(here / there)} |`);
  if (here > ALLOWED * there) process.exitCode = 1;
}

/**
 * The rows of a printed table that give a time in milliseconds, each under a name of its own.
 * @param {string} table
 */
function timedRows(table) {
  const rows = [];
  let subject = "";
  for (const [, work, time] of table.matchAll(/^\| ([^|]*) \| (?:median )?([\d.]+) ms/gm)) {
    // Each side may find other settings for an error of 1e-8.
    const label = work.replace(/: (ex|im)plicit.*/, "");
    // "The same" stands for what the row above has before its colon.
    const name = label.replace(/^The same/, () => subject);
    subject = name.split(":")[0];
    rows.push({ name, time: Number(time) });
  }
  return rows;
}
