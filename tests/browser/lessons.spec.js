import { readContent } from "../../scripts/build/content.js";
import { expect, onEveryScreen, test } from "./explorer.js";

const { lessons } = readContent();

onEveryScreen(() => {
  test("each step keeps its plot beside its question, and its verdict until the prediction", async ({
    explorer,
    page,
  }) => {
    test.slow();
    await explorer.open();
    await explorer.button("Start lesson 1").click();
    await explorer.expectAccessible();
    const lesson = page.getByRole("complementary");
    for (const step of lessons.flatMap(({ steps }) => steps)) {
      await expect(lesson).toContainText(step.text);
      await explorer.settled();
      await expect(explorer.verdict).toContainText("Predict first");
      for (const plot of step.plots) await explorer.expectOnView(explorer.canvas(plot));
      await lesson.getByRole("radio").last().check();
      await expect(explorer.verdict).not.toContainText("Predict first");
      await explorer.button(step.action).click();
      await explorer.settled();
      for (const part of [...step.plots.map(explorer.canvas), page.locator("#lesson-answer")])
        await explorer.expectOnView(part);
      await explorer.button(/^(Next|Next lesson|Finish)$/).click();
    }
  });

  test("a lesson can be presented", async ({ explorer }) => {
    await explorer.open("lesson=local-and-global&present=1");
    await explorer.expectOnView(explorer.canvas("step"));
    expect((await explorer.canvas("step").boundingBox()).width).toBeGreaterThan(300);
  });

  test("making the change by hand counts as trying it", async ({ explorer, page }) => {
    await explorer.open("lesson=critical-step&step=2");
    await page.getByLabel("More than a billion").check();
    await explorer.slider("h").press("ArrowRight");
    await expect(page.locator("#lesson-answer")).toBeEmpty();
    await explorer.slider("h").press("ArrowRight");
    await expect(page.locator("#lesson-answer")).toContainText("Right. It reaches");
  });
});

test("a link that only names a step opens its scenario, and any other keeps its own", async ({
  explorer,
  page,
}) => {
  await explorer.open("lesson=memory&step=2&theme=dark");
  await expect(explorer.field("γ")).toHaveValue("-10");
  await explorer.toggle("With memory");
  await expect(page.locator("#lesson-answer")).toBeEmpty();
  await explorer.toggle("Log");
  await expect(page.locator("#lesson-answer")).toContainText("The answer is");
  await explorer.open("lesson=memory&step=2&h=0.01");
  await expect(explorer.field("γ")).toHaveValue("-200");
  await explorer.button("Reset").click();
  await expect(explorer.field("γ")).toHaveValue("-10");
});

test("the right change to another scenario is not explained by that one's numbers", async ({
  explorer,
  page,
}) => {
  await explorer.open("lesson=critical-step");
  await explorer.type("λ", "-200");
  await explorer.type("h", "0.019");
  await expect(page.locator("#lesson-answer")).toBeEmpty();
});
