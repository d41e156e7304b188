// npm runs this when another project installs this repository by git, which needs the package built.
// It also runs it after installing the repository's own tools, which does not.

import { realpathSync } from "node:fs";
import { sep } from "node:path";
import { attempt } from "./shell.js";

const calledFrom = realpathSync(process.env.INIT_CWD ?? "..") + sep;
const isOwnInstall =
  calledFrom.startsWith(realpathSync(".") + sep) &&
  ["ci", "install"].includes(process.env.npm_command ?? "");

if (!isOwnInstall && !attempt([process.execPath, "scripts/run.js", "build"])) process.exitCode = 1;
