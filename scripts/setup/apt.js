import { attempt, findProgram, output } from "../shell.js";

/**
 * Installs Debian packages without removing any, or says which command would.
 * @param {string[]} packages
 * @param {string} otherwise What to do on a system without apt.
 */
export function installPackages(packages, otherwise) {
  if (!findProgram("apt-get")) throw new Error(otherwise);
  const install = [
    "apt-get",
    "install",
    "-y",
    "--no-remove",
    "--no-install-recommends",
    ...packages,
  ];
  const isRoot = process.getuid?.() === 0;
  if (isRoot || output(["sudo", "-n", "true"]) !== undefined) {
    console.log(`Installing ${packages.join(", ")} with apt.`);
    const prefix = [...(isRoot ? [] : ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive"];
    attempt([...prefix, "apt-get", "update"]);
    if (attempt([...prefix, ...install])) return;
  }
  throw new Error(
    `${otherwise}\nOn Debian, run:\n  sudo apt-get update && sudo ${install.join(" ")}`,
  );
}
