import { expect, onEveryScreen, test } from "./explorer.js";

const EXERCISE =
  "Use Euler's method with h = 0.25 to solve $y' = k y - t^2 + 1$, y(0) = 0.5, on [0, 2], where k = 1.";
const CURVES = "globalError,guaranteedBound,localError,w,y";

const editorOf = (page) => page.getByRole("textbox", { name: "Equation" });

async function paste(explorer, text) {
  await explorer.open({ lambda: -4 });
  await explorer.button("Type your own equation").click();
  await editorOf(explorer.page).fill(text);
  await explorer.settled();
}

onEveryScreen(() => {
  test("an exercise is pasted, and the page shows what it took and skipped", async ({
    explorer,
    page,
  }) => {
    await explorer.open();
    await expect(page.getByText("or paste an exercise")).toBeVisible();
    await explorer.button("Type your own equation").click();
    await expect(editorOf(page)).toBeFocused();
    await expect(editorOf(page)).toHaveValue("");
    await explorer.expectAccessible();

    await editorOf(page).fill(await editorOf(page).getAttribute("placeholder"));
    await expect(page.locator("#typeset p").first()).toHaveText("y′=y−t2+1");
    await expect(page.locator("#taken")).toContainText("Taken: the step 0.2, the end 2");
    await expect(page.locator("#taken q")).toHaveText(["Use Euler's method", "solve"]);
    await expect(page.locator("#facts")).toContainText("N = 10");
    await expect(page.locator("#warnings")).toBeEmpty();
    await explorer.expectAccessible();
  });
});

test("what an exercise states is taken once", async ({ explorer, page }) => {
  await paste(explorer, EXERCISE);
  await expect.poll(explorer.address).toEqual({
    h: "0.25",
    xf: "2",
    equation: "y' = k y - t^2 + 1\ny(0) = 0.5\nk = 1",
    exercise: EXERCISE,
    curves: CURVES,
  });

  // Neither an edit of the words nor a reload undoes what the controls have set since.
  await explorer.type("h", "0.1");
  await explorer.type("k", "2");
  await editorOf(page).press("Control+End");
  await editorOf(page).pressSequentially(" Plot it.");
  await expect.poll(explorer.address).toMatchObject({ exercise: `${EXERCISE} Plot it.` });
  await page.reload();
  await expect(editorOf(page)).toHaveValue(`${EXERCISE} Plot it.`);
  await editorOf(page).press("Control+End");
  await editorOf(page).press("Backspace");
  await expect(explorer.field("h")).toHaveValue("0.1");
  await expect(explorer.field("k")).toHaveValue("2");

  // A value that changes in the text is taken again.
  await editorOf(page).fill(EXERCISE.replace("0.25", "0.5").replace("k = 1", "k = 3"));
  await expect(explorer.field("h")).toHaveValue("0.5");
  await expect(explorer.field("k")).toHaveValue("3");

  await explorer.button("Back to the test equation").click();
  await expect.poll(explorer.address).toEqual({});
});

test("the test equation comes back with its own settings", async ({ explorer }) => {
  await paste(explorer, EXERCISE);
  await expect(explorer.field("h")).toHaveValue("0.25");
  await explorer.button("Back to the test equation").click();
  await expect.poll(explorer.address).toEqual({ lambda: "-4" });
});

test("the next exercise inherits nothing from the last", async ({ explorer, page }) => {
  await paste(
    explorer,
    "Solve y' = -y, y(0) = 1 on [0, 1] with h = 0.5. Its solution is y = e^{-x}.",
  );
  await expect(explorer.plot("solution")).toContainText("True");
  await editorOf(page).fill("y' = y; y(2) = 1");
  await expect.poll(explorer.address).toEqual({ equation: "y' = y; y(2) = 1", curves: CURVES });
  await expect(page.locator("#taken")).toBeEmpty();
});

test("a fault is marked in the text as it was pasted, which is kept", async ({
  explorer,
  page,
}) => {
  const text = "Solve <b>this</b>: y' = y squared, with y(0) = 1.";
  await paste(explorer, text);
  await expect.poll(explorer.address).toMatchObject({ exercise: text });
  for (const reload of [() => {}, () => page.reload()]) {
    await reload();
    await expect(explorer.alert("arithmetic in words").locator("mark")).toHaveText("squared");
    await expect(explorer.verdict).toContainText("Not solved");
    await expect(editorOf(page)).toHaveValue(text);
  }
  await editorOf(page).fill(text.replace(" squared", "^2/9"));
  await expect(explorer.verdict).toContainText("On track");
  await expect(page.locator("#taken q")).toHaveText("Solve <b>this</b>");
});

test("a link's equation is not read as an exercise", async ({ explorer, page }) => {
  const equation = "y' = -y; y(0) = 1; h = 0.2";
  await explorer.open({ equation, h: 0.01 });
  await expect(page.locator("#facts")).toContainText("N = 500");
  await expect(page.locator("#warnings")).toContainText("does not use h");
  expect(explorer.address()).toEqual({ equation, h: "0.01" });
});
