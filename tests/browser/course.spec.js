import { expect, test } from "./explorer.js";

const DECAY = `equation=${encodeURIComponent("y' = -2y; y(0) = 1")}`;
const MEMORY = "lambda=-1&gamma=-2";

const legendOf = (explorer, name) => explorer.plot(name).locator(".legend");

test("a rule of one's own is typeset and judged, and a bad one is pointed at", async ({
  explorer,
  page,
}) => {
  await explorer.open(`${MEMORY}&h=0.1`);
  await explorer.chooseRule("Your own");
  const text = page.getByLabel("Formula or tableau");
  const properties = page.locator("#formula-properties");
  await expect(properties).toHaveText("Of order 3, and zero-stable: it converges.");

  await text.fill("y_{n+2} - 3y_{n+1} + 2y_n = -h f_n");
  await expect(properties).toContainText("Of order 1, but not zero-stable");
  await expect(explorer.verdict).toContainText("not zero-stable");

  await text.fill("0 |\n2/3 | 2/3\n| 1/4 3/4");
  await expect(properties).toContainText("Of order 2");
  await expect(page.locator("#formula-typeset mtr")).toHaveCount(3);

  const bad = "w[i+1] = w[i] + h f[i] + <b>";
  await text.fill(bad);
  await expect(page.locator("#formula-error mark")).toContainText("<");
  await expect(properties).toBeEmpty();

  await page.getByLabel("Implicit", { exact: true }).check();
  await expect(text).toBeHidden();
  await explorer.chooseRule("Your own");
  await expect(text).toHaveValue(bad);
});

test("a start and a quadrature are offered only where they apply", async ({ explorer, page }) => {
  const start = page.getByLabel("Started by");
  const quadrature = page.getByLabel("Quadrature", { exact: true });
  await explorer.open(`${MEMORY}&h=0.1`);
  await expect(start).toBeHidden();
  await expect(quadrature).toBeHidden();

  await explorer.chooseRule("Adams–Bashforth 4");
  await start.selectOption("rk4");
  await quadrature.selectOption("gregory");
  await expect.poll(explorer.address).toMatchObject({ start: "rk4", quadrature: "gregory" });
  await explorer.chooseRule("Heun");
  await expect(start).toBeHidden();
  await expect(quadrature).toHaveValue("gregory");

  await explorer.open(`${DECAY}&method=bdf3`);
  await expect(start).toBeVisible();
  await expect(quadrature).toBeHidden();
});

test("what a singular kernel refuses is not offered, and a link's can be taken back", async ({
  explorer,
  page,
}) => {
  const singular = `equation=${encodeURIComponent("y' = -int(y/sqrt(x-t), t); y(0) = 1")}&h=0.1`;
  await explorer.open(`${singular}&method=ab4`);
  await expect(page.getByLabel("Started by").locator("option")).toHaveText([
    "true values",
    "Euler",
  ]);
  await expect(page.getByLabel("Quadrature", { exact: true })).toBeHidden();
  await explorer.button("Other rules").click();
  await expect(page.getByRole("dialog").getByText("BDF3", { exact: true })).toBeVisible();
  await expect(page.getByRole("dialog").getByText("Heun", { exact: true })).toBeHidden();

  await explorer.open(`${singular}&method=ab4&quadrature=gregory`);
  await expect(explorer.alert("needs a smooth kernel")).toBeVisible();
  await page.getByLabel("Quadrature", { exact: true }).selectOption("trapezium");
  await expect(explorer.alert("needs a smooth kernel")).toBeHidden();
});

test("without integrals, hλ leaves the region at the critical step", async ({ explorer, page }) => {
  await explorer.open(MEMORY);
  await expect(explorer.plot("region")).toBeHidden();

  await explorer.open(`${DECAY}&method=rk4&h=1.39`);
  await expect(page.getByRole("img", { name: /region/ })).toBeVisible();
  await expect(explorer.summary("region")).toContainText("hλ = −2.78 lies inside");
  await explorer.type("h", "1.4");
  await expect(explorer.summary("region")).toContainText("hλ = −2.8 lies outside");
  await expect(explorer.verdict).toContainText("Unstable");
});

test("compared rules are named in the legends, the cursor and the order plot", async ({
  explorer,
  page,
}) => {
  await explorer.open(`${DECAY}&h=0.25&xf=1&compare=heun&tab=order`);
  await explorer.button("Compare…").click();
  await page.getByRole("dialog").getByLabel("Runge–Kutta 4").check();
  await page.keyboard.press("Escape");
  await expect.poll(() => explorer.address().compare).toBe("heun,rk4");
  await expect(legendOf(explorer, "order")).toContainText(/Heun: slope 2.*Runge–Kutta: slope 4/);
  await explorer.tab("Solution").click();
  for (const name of ["solution", "global", "local"])
    await expect(legendOf(explorer, name)).toContainText(/explicit method.*Heun.*Runge–Kutta 4/);

  // One step multiplies by the first terms of exp(−½): 1 − ½ + ⅛ − 1/48 + 1/384.
  await explorer.settled();
  await explorer.plot("solution").locator("canvas").press("ArrowRight");
  await expect(explorer.plot("solution").locator(".readout")).toContainText(
    /Explicit 0\.5.*Heun 0\.625.*Runge–Kutta 4 0\.60677/,
  );
});

test("a compared rule that stops says why", async ({ explorer, page }) => {
  const blowUp = encodeURIComponent("y' = y^2; y(0) = 1");
  await explorer.open(`equation=${blowUp}&h=0.3&xf=0.9&method=rk4&compare=implicit`);
  await expect(page.locator("#warnings")).toContainText("With the implicit method:");
});

test("one step shows the slope of each stage", async ({ explorer }) => {
  await explorer.open(`${DECAY}&h=0.25&method=midpoint&tab=step&node=1`);
  await expect(legendOf(explorer, "step")).toContainText(/Stage 1: slope −2.*Stage 2: slope −1\.5/);
  await explorer.open(`${DECAY}&h=0.25&method=ab4&tab=step&node=3`);
  await expect(explorer.summary("step")).toContainText("starts from the true value");
});
