import { attempt, findProgram, output } from "../shell.js";

/**
 * Whether apt has a version of a package to install. It also knows names that are only referred to.
 * @param {string} name
 */
function aptHas(name) {
  const policy = output(["apt-cache", "policy", name], { env: { ...process.env, LC_ALL: "C" } });
  return /Candidate: \d/.test(policy ?? "");
}

/** The start of a command that has root's rights without a password. Undefined if there is none. */
function asRoot() {
  const quietly = ["env", "DEBIAN_FRONTEND=noninteractive"];
  if (process.getuid?.() === 0) return quietly;
  return output(["sudo", "-n", "true"]) === undefined ? undefined : ["sudo", ...quietly];
}

/**
 * Installs packages without removing any, or says which command would.
 * @param {string[][]} packages The names that each has on Debian and on Ubuntu, where they differ.
 * @param {string} otherwise What to do on a system that lacks apt, or one of the packages.
 */
export function installPackages(packages, otherwise) {
  if (!findProgram("apt-get")) throw new Error(otherwise);
  const prefix = asRoot();
  if (prefix) attempt([...prefix, "apt-get", "update"]);
  const names = packages.flatMap((alternatives) => alternatives.find(aptHas) ?? []);
  if (names.length < packages.length) throw new Error(otherwise);

  const install = ["apt-get", "install", "-y", "--no-remove", "--no-install-recommends", ...names];
  if (prefix) {
    console.log(`Installing ${names.join(", ")} with apt.`);
    if (attempt([...prefix, ...install])) return;
  }
  throw new Error(`${otherwise}\nWith apt, run:\n  sudo ${install.join(" ")}`);
}
