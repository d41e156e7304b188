// The peers that are written in Python, in an environment of their own.

import { existsSync } from "node:fs";
import { output, run, SHOWING_ERRORS } from "../scripts/shell.js";

const ENVIRONMENT = "target/bench-python";
const PYTHON = `${ENVIRONMENT}/${process.platform === "win32" ? "Scripts/python.exe" : "bin/python"}`;
const PEERS = ["voles==0.10.0", "pycaputo==0.10.3"];

/**
 * voles 0.10.0 ends with a segmentation fault in roughly one run of eight. At that rate, four
 * attempts all fail about once in 4,000 times.
 */
const ATTEMPTS = 4;

/**
 * What a script in this folder prints as JSON.
 * @param {string} script
 * @param {(string | number)[]} values Its arguments.
 * @returns {{ milliseconds: number, last: number, error: number, method: string, intervals: number }} Each has only some.
 */
export function askPython(script, ...values) {
  if (!existsSync(PYTHON)) run(["python3", "-m", "venv", ENVIRONMENT]);
  if (output([PYTHON, "-c", "import voles, pycaputo"]) === undefined) {
    console.error(`Installing ${PEERS.join(" and ")} into ${ENVIRONMENT}.`);
    run([PYTHON, "-m", "pip", "install", "--quiet", ...PEERS]);
  }
  const command = [PYTHON, `benches/${script}`, ...values.map(String)];
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const answer = output(command, SHOWING_ERRORS);
    if (answer !== undefined) return JSON.parse(answer);
  }
  throw new Error(`This command failed ${ATTEMPTS} times: ${command.join(" ")}`);
}
