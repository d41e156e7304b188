import { readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { createLinter } from "actionlint";
import { parse } from "yaml";
import { expect, sh, standIn, test } from "./folder.js";

const path = ".github/workflows/pages.yml";
const workflow = readFileSync(path, "utf8");
const { jobs } = parse(workflow);

test("the GitHub workflow passes actionlint", { tag: "@lint" }, async () => {
  const problems = async (text) => (await createLinter())(text, path).map(({ message }) => message);
  expect(await problems(workflow)).toEqual([]);
  expect(await problems(workflow.replace("needs: build", "needs: none"))).not.toEqual([]);
});

test("the deployment waits for the build and the short check alone", { tag: "@lint" }, () => {
  const commands = (job) => jobs[job].steps.flatMap(({ run }) => run ?? []);
  expect([jobs.deploy.needs].flat().flatMap(commands)).toEqual(["npm run test:site"]);
  expect(jobs.test.strategy.matrix.script).toEqual(["lint", "test:behaviour"]);
});

test("only the newest commit gets as far as deploying", ({ folder }) => {
  test.skip(process.platform === "win32", "The step is a shell script.");
  standIn(folder, "gh", "echo newer");
  const guard = (commit) => () =>
    sh(["bash", "-e", "-c", jobs.deploy.steps[0].run], folder, {
      PATH: folder + delimiter + process.env.PATH,
      GITHUB_SHA: commit,
    });
  expect(guard("newer")).not.toThrow();
  expect(guard("older")).toThrow();
});
