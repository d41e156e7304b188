import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { createLinter } from "actionlint";

test("the GitHub workflow passes actionlint", async () => {
  const path = ".github/workflows/pages.yml";
  const workflow = readFileSync(path, "utf8");
  const problems = async (text) => (await createLinter())(text, path).map(({ message }) => message);
  expect(await problems(workflow)).toEqual([]);
  expect(await problems(workflow.replace("needs: test", "needs: none"))).not.toEqual([]);
});
