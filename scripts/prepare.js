// npm runs this when another project installs this repository by git, which needs the package built.
// It also runs it after installing the repository's own tools, which does not.

import { realpathSync } from "node:fs";
import { attempt } from "./shell.js";

const project = realpathSync(process.env.npm_config_local_prefix ?? "..");
const isOwnInstall =
  project === realpathSync(".") && ["ci", "install"].includes(process.env.npm_command ?? "");

if (!isOwnInstall && !attempt([process.execPath, "scripts/run.js", "build"])) process.exitCode = 1;
