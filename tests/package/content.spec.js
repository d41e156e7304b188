// The lessons, the examples and the lecture: how they are read, and their claims against `analyze`.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readContent, readLesson, readLessons, scenarioOf } from "../../scripts/build/content.js";
import { fromQuery } from "../../www/state/link.js";
import { analyze, largest } from "./core.js";
import { expect, test } from "./folder.js";

const { lessons, examples } = readContent();

function measured(run, measure) {
  const [first, array] = measure.split(" ");
  if (first === "largest") return largest(run[array]);
  if (first === "last") return Math.abs(run[array].at(-1));
  return first === "alpha" ? 1 + run.L * (run.x[1] - run.x[0]) : run[first];
}

/** "−1.10×10⁻³" as its value and its significant digits. A whole number's last zeros do not count. */
function readClaim(text) {
  const [mantissa, power = "0"] = text
    .split("×10")
    .map((part) => part.normalize("NFKC").replace("−", "-"));
  const digits = mantissa.replace(/^[-0.]*/, "").replace(mantissa.includes(".") ? "." : /0*$/, "");
  return { value: Number(`${mantissa}e${power}`), digits: Math.max(2, digits.length) };
}

for (const { id, steps } of lessons) {
  test(`the claims of the lesson ${id}`, () => {
    for (const step of steps) {
      expect(analyze(scenarioOf(step.show, step.try)).warnings).toEqual([]);
      for (const { at, measure, is } of step.claims ?? []) {
        expect([step.text, step.question, step.explanation].join(" ")).toContain(is);
        const { value, digits } = readClaim(is);
        const found = measured(analyze(scenarioOf(step.show, at)), measure);
        expect(Number(found.toPrecision(digits)), `${measure} at ${step.show}&${at}`).toBe(value);
      }
    }
  });
}

test("every example runs, and none warns but the blow-up", () => {
  for (const { title, show } of examples.filter(({ title }) => title !== "Blow-up"))
    expect(analyze(scenarioOf(show)).warnings, title).toEqual([]);
});

const [, SAMPLE] = readFileSync("docs/teaching.md", "utf8").match(/```yaml\n(.*?)```/s);

test("a bad lesson is refused with its name and the line of its fault", async ({ folder }) => {
  const core = await import("#core");
  core.initSync({ module: readFileSync("dist/pkg/volterra_explorer_bg.wasm") });
  const lineOf = (start) => 1 + SAMPLE.split("\n").findIndex((line) => line.includes(start));
  for (const [good, bad, cause, line = lineOf(good)] of [
    ["title: Growth", "titel: Growth", "title is missing"],
    ["text: The true", "text: Note: the true", "in quotes"],
    ["question: Is the method unstable?", "question: [a, b]", "question must be plain text"],
    ["choices: [Yes, No]", "choices: Yes or no", "choices must be a list"],
    ["action: Halve h", "action: *Go*", "in quotes"],
    ["answer: 2", "answer: 3", "from 1 to 2"],
    ["action: Halve h", "plot: globe", "plot must name one or more of"],
    ["action: Halve h", "", "action is missing", lineOf("show:")],
    ["lambda=1&", "lamda=1&", "“lamda” is not a key"],
    ["lambda=1&", "equation=y'%3D(&", "("],
    ["try: h=0.005", "try: h=-1", "h must be positive"],
  ]) {
    const path = join(folder, "12-growth.yaml");
    writeFileSync(path, SAMPLE.replace(good, bad));
    const read = () => readLesson(path, core.checkScenario);
    expect(read, bad).toThrow(`12-growth.yaml: line ${line}: `);
    expect(read, bad).toThrow(cause);
  }
});

test("there may be no lessons, but no two of one name", ({ folder }) => {
  expect(readLessons(join(folder, "gone"))).toEqual([]);
  for (const name of ["1-growth.yaml", "2-growth.yaml"]) writeFileSync(join(folder, name), SAMPLE);
  expect(() => readLessons(folder)).toThrow(/2-growth.yaml: 1-growth.yaml has the name "growth"/);
});

test("a lesson is read as Windows saves it, or refused with its name and line", ({ folder }) => {
  const text = SAMPLE.replace("One line", "Déjà vu, ½ a line");
  const read = (bytes, name = "10-growth.yaml") => {
    writeFileSync(join(folder, name), bytes);
    return readLesson(join(folder, name));
  };
  const lesson = read(text);
  expect(lesson).toMatchObject({ id: "growth", about: "Déjà vu, ½ a line for the menu." });
  for (const form of [
    text.replaceAll("\n", "\r\n"),
    `\ufeff${text}`,
    text.replaceAll("\n", "\r"),
  ]) {
    const wide = () => Buffer.from(form, "utf16le");
    for (const bytes of [form, wide(), wide().swap16()]) expect(read(bytes)).toEqual(lesson);
  }
  expect(read(text, "10-growth.YML")).toEqual(lesson);
  expect(() => read(Buffer.from(text, "latin1"))).toThrow(
    /10-growth.yaml: line 2 .*save it as UTF-8/,
  );
});

test("each link of the lecture has the verdict that stands beside it", () => {
  const rows = [
    ...readFileSync("docs/teaching.md", "utf8").matchAll(/8080\/\?(\S*?)\) \| (.*?) \|/g),
  ];
  expect(rows.length).toBeGreaterThanOrEqual(10);
  for (const [, query, headline] of rows) {
    expect(fromQuery(query).problems).toEqual([]);
    expect(analyze(scenarioOf(query)).verdict.split(":")[0], query).toBe(headline);
  }
});
