// Measures the release build beside its peers, checks every answer, and prints a table.

import { cpus } from "node:os";
import { browserRows } from "./browser.js";
import { courseRows } from "./courses.js";
import { historyRows } from "./history.js";
import { solverRows } from "./solver.js";
import { stageRows } from "./stages.js";
import { volesRows } from "./voles.js";

/** @type {Record<string, () => Promise<import("./measure.js").Row[]>>} */
const PARTS = {
  solver: solverRows,
  stages: stageRows,
  courses: courseRows,
  history: historyRows,
  voles: volesRows,
  browser: browserRows,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);

console.log(`\n${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}\n`);
console.log("| Work | Ours | Against | Result | Goal | Met |\n|---|---|---|---|---|---|");
for (const part of chosen) {
  for (const { work, ours, peer, result, goal, met } of await PARTS[part]()) {
    console.log(`| ${[work, ours, peer, result, goal, met ? "yes" : "**no**"].join(" | ")} |`);
  }
}
