import { expect, INK, onEveryScreen, test } from "./explorer.js";

test("an equation is typed, adjusted, mistyped and mended", async ({ explorer, page }) => {
  await explorer.open();
  await explorer.button("Type your own equation").click();
  const editor = page.getByRole("textbox", { name: "Equation" });
  await editor.clear();
  await editor.pressSequentially("u' = -λu + int(sin(x t) u, t)\nu(0) = 1");
  await expect(page.locator("#typeset p").first()).toHaveText("u′=−λu+∫0xsin(xt)u(t)dt");
  await expect(page.locator("#warnings")).toContainText("λ has no value");
  await expect(explorer.plot("solution")).toContainText("(reference)");
  await expect(explorer.plot("map")).toBeHidden();

  const before = await explorer.pixels("global");
  await explorer.slider("λ").press("ArrowRight");
  expect(await explorer.pixels("global")).not.toBe(before);
  await expect(page.locator("#warnings")).toBeEmpty();

  const typo = (await editor.inputValue()).replace("sin", "sinn");
  await editor.fill(typo);
  await expect(explorer.alert("Did you mean sin?").locator("mark")).toHaveText("sinn");
  await expect(editor).toHaveValue(typo);
  await editor.fill(typo.replace("sinn", "cos"));
  await expect(explorer.verdict).toContainText("On track");
  await expect(explorer.field("λ")).toHaveValue("1.2");

  await explorer.button("Back to the test equation").click();
  await expect(explorer.field("λ")).toHaveValue("-100");
  await explorer.button("Type your own equation").click();
  await expect(editor).toHaveValue(/cos/);
});

test("another unknown and a closed form can be chosen", async ({ explorer, page }) => {
  await explorer.open({ equation: "p' = q; q' = -p; p(0) = 0; q(0) = 1" });
  await page.locator("#more summary").click();
  await page.getByLabel("Unknown to show").selectOption("q");
  await page.getByLabel("Closed form").fill("sin(x)");
  await expect(page.locator("#warnings")).toContainText("does not satisfy the initial values");
  await page.getByLabel("Closed form").fill("cos(x)");
  await expect(page.locator("#warnings")).toBeEmpty();
  await expect(explorer.plot("global").getByRole("heading")).toHaveText("Global error of q");
  await expect(explorer.plot("local").getByRole("heading")).toHaveText("Local error of q");
  await expect(explorer.plot("solution").locator(".legend")).toContainText(
    /Computed q.*Computed p/,
  );
  for (const ink of [INK.red, INK.blue])
    expect(await explorer.count("solution", ink)).toBeGreaterThan(300);
});

test("long work shows its progress, and is dropped when a control moves", async ({
  explorer,
  page,
}) => {
  await explorer.open({ equation: "y' = -y + int(tanh(x t y), t); y(0) = 1", h: 0.1 });
  await explorer.field("h").fill("0.00001");
  await expect(explorer.plot("global").getByText(/: \d+%/)).toBeVisible();
  const [worker] = page.workers();
  await Promise.all([worker.waitForEvent("close"), explorer.type("h", "0.05")]);
  await expect(page.locator("#facts")).toContainText("N = 100");
});

test("a slow equation is previewed while its parameter is dragged, and says so", async ({
  explorer,
  page,
}) => {
  const equation = "y' = -a y + int(sin(x t y), t); y(0) = 1; a = 2";
  await explorer.open({ equation, h: 1e-4 });
  const marks = page.getByText("Preview with h = 0.01", { exact: true });
  const drag = async (symbol, by) => {
    await explorer.slider(symbol).dispatchEvent("pointerdown");
    await explorer.slider(symbol).press(by);
    await explorer.settled();
  };
  await drag("a", "PageUp");
  for (const name of ["global", "local", "solution"])
    await expect(explorer.plot(name).locator(marks)).toBeVisible();
  await expect(explorer.verdict).toContainText("Let go to see your own step");
  await explorer.expectAccessible();
  await explorer.slider("a").dispatchEvent("pointerup");
  await expect(page.locator("#facts")).toContainText("N = 50000");
  await expect(marks).toHaveCount(0);

  await drag("h", "ArrowRight");
  await expect(page.getByText(/^Preview/)).toHaveCount(0);
});

test("every example draws", async ({ explorer, page }) => {
  await explorer.open();
  const examples = await page.locator("#example-list strong").allTextContents();
  expect(examples.length).toBeGreaterThanOrEqual(10);
  for (const title of examples) {
    await explorer.button("Examples").click();
    await page.locator("#example-list").getByText(title, { exact: true }).click();
    await expect(page.locator("#preset-note")).toContainText(title);
    expect(await explorer.count("global", INK.red)).toBeGreaterThan(300);
    await expect(explorer.plot("global")).toHaveAttribute("data-state", "current");
  }
});

onEveryScreen(() => {
  test("a parameter's slider starts around its value, its ends can be set, and the text follows it", async ({
    explorer,
    page,
  }) => {
    const editor = page.getByRole("textbox", { name: "Equation" });
    const [low, high] = ["Lowest b", "Highest b"].map((name) => page.getByLabel(name));
    await explorer.open({ equation: "y' = -b y; y(0) = 1\nb = 2 # rate", h: 0.0001, xf: 0.1 });
    await expect(low).toHaveValue("0.2");
    await expect(high).toHaveValue("20");
    await explorer.type("b", "5000");
    await expect(editor).toHaveValue("y' = -b y; y(0) = 1\nb = 5000 # rate");
    await expect(high).toHaveValue("50000");

    await low.fill("-3");
    await high.fill("7,5");
    await high.press("Enter");
    await explorer.slider("b").press("Home");
    await expect(editor).toHaveValue(/b = -3 #/);
    await explorer.slider("b").press("End");
    await expect
      .poll(explorer.address)
      .toMatchObject({ "params.b": "7.5", "min.b": "-3", "max.b": "7.5" });
    await page.reload();
    await expect(editor).toHaveValue(/b = 7.5 #/);
    await expect(low).toHaveValue("-3");
    await explorer.expectAccessible();

    await low.fill("9");
    await expect(explorer.alert("the lower one first")).toBeVisible();
    await editor.fill((await editor.inputValue()).replace("7.5", "4"));
    await expect(explorer.field("b")).toHaveValue("4");
    await expect(low).toHaveValue("9");
  });

  test("an example's closed form goes when its equation is edited, and one's own stays", async ({
    explorer,
    page,
  }) => {
    const editor = page.getByRole("textbox", { name: "Equation" });
    await explorer.open();
    await explorer.button("Examples").click();
    await explorer.button(/Stiff, with a smooth/).click();
    await explorer.slider("k").press("ArrowLeft");
    await expect.poll(explorer.address).toMatchObject({ exact: "sin(x)", "params.k": "400" });
    await editor.fill((await editor.inputValue()).replace("y(0) = 0", "y(0) = 1"));
    await expect(explorer.plot("solution")).toContainText("(reference)");
    await expect(explorer.field("k")).toHaveValue("400");
    await expect(page.locator("#warnings")).toBeEmpty();

    await explorer.open({ equation: "y' = -y; y(0) = 1", exact: "exp(-x)" });
    await editor.fill("y' = -2y; y(0) = 1");
    await expect(page.locator("#warnings")).toContainText("does not satisfy");
    await expect(page.getByLabel("Closed form")).toBeVisible();
  });
});

test("a fractional order has a slider that moves the critical step, up to the paper's method", async ({
  explorer,
  page,
}) => {
  await explorer.open({ equation: "D^a y = -10y, t > 0; y(0) = 1; a = 0.6", h: 0.02 });
  await expect(page.locator("#remarks")).toContainText(/“t > 0” is not used.*Caputo's/);
  await expect(page.locator("#step .marks")).toHaveText(/^critical ≈ 0\.031[67]$/);
  await expect(explorer.plot("global")).toContainText("Guaranteed bound");
  await explorer.button("Other rules").click();
  await expect(explorer.button(/^Trapezoidal/)).toBeVisible();
  await expect(explorer.button(/^Leapfrog/)).toBeHidden();

  await explorer.open({ ...explorer.address(), method: "leapfrog" });
  await expect(explorer.verdict).toContainText("use one of: explicit, implicit, trapezoidal");
  await page.getByLabel("Explicit", { exact: true }).check();
  await explorer.slider("a").press("End");
  await expect(page.locator("#step .marks")).toHaveText("critical 0.2");
});

test("a newly typed equation has the guaranteed bound, and the paper's numbers on request", async ({
  explorer,
  page,
}) => {
  await explorer.open();
  await explorer.button("Type your own equation").click();
  await page.getByRole("textbox", { name: "Equation" }).fill("u' = -u; u(0) = 1");
  await expect
    .poll(() => explorer.address().curves)
    .toBe("globalError,guaranteedBound,localError,w,y");
  await expect(explorer.plot("solution").locator(".legend")).toHaveText(/Computed u\s*True u/);
  await expect(page.locator("#facts")).not.toContainText(/ρ|L =|C/);
  await explorer.button("What these numbers mean").click();
  await expect(page.locator("#all-facts")).toContainText("ρ = 0.995");
  await page.keyboard.press("Escape");
  await explorer.button("Back to the test equation").click();
  await expect.poll(explorer.address).toEqual({});
});
