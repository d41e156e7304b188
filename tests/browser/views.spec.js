import { expect, INK, test } from "./explorer.js";

test("dragging the point on the stability map finds both ways to break down", async ({
  explorer,
  page,
}) => {
  await explorer.open();
  const handle = explorer.button(/point on the map/);
  const drag = async (across, down) => {
    const { x, y, width, height } = await handle.boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + across, y + height / 2 + down, { steps: 3 });
    await page.mouse.up();
    await explorer.settled();
  };
  await drag(-70, 10);
  await expect(explorer.verdict).toContainText("alternate");
  await expect(explorer.summary("roots")).toContainText(/roots are −\d/);
  await drag(100, 50);
  await expect(explorer.verdict).toContainText("memory makes");
  await expect(explorer.summary("roots")).toContainText("±");
  const before = await explorer.field("γ").inputValue();
  await handle.press("ArrowUp");
  await expect(explorer.field("γ")).not.toHaveValue(before);
});

test("the legend switches bounds and the parts of the local error, and explains them", async ({
  explorer,
  page,
}) => {
  await explorer.open("h=0.022");
  const curves = [
    ["global", /Geometric/, INK.purple],
    ["global", /Exponential/, INK.orange],
    ["global", /Guaranteed/, INK.guaranteed],
    ["local", /Euler/, INK.orange],
    ["local", /Trapezium/, INK.purple],
  ];
  for (const [plot, name, ink] of curves) {
    const before = await explorer.count(plot, ink);
    await explorer.toggle(name);
    expect(await explorer.count(plot, ink), String(name)).toBeGreaterThan(before + 100);
  }
  await expect(explorer.plot("global").getByText("Guaranteed bound ≈ 1.3 × error")).toBeVisible();
  await expect(explorer.plot("global").getByText("a real prediction")).toBeVisible();
  await explorer.button("Curves").click();
  await expect(page.getByText("proves nothing")).toBeVisible();
});

test("an error is traced to its local errors, one step at a time", async ({ explorer, page }) => {
  const number = (text) =>
    Number(text.replace("×10", "e").normalize("NFKC").replaceAll("−", "-").replace(/[()]/g, ""));
  const equation = "y' = -y^3 + int(sin(x t) y^2, t); y(0) = 1";
  for (const query of [{ h: 0.021 }, { h: 0.05, method: "implicit" }, { equation, h: 0.05 }]) {
    await explorer.open(query);
    const canvas = explorer.plot("global").locator("canvas");
    for (const key of ["Home", "PageUp", "Enter"]) await canvas.press(key);
    await explorer.settled();
    const node = Number(await page.getByRole("spinbutton", { name: "Node" }).inputValue());
    await explorer.button("Later").click();
    await expect(explorer.summary("contributions")).toContainText(
      new RegExp(`add up to (\\S+), and the global error at node ${node + 1} is \\1\\.`),
    );
    const terms = await page.locator("#recurrence dd").allTextContents();
    const [total, ...parts] = terms.map((term) =>
      term
        .split(" × ")
        .map(number)
        .reduce((a, b) => a * b),
    );
    expect((parts[0] + parts[1] + parts[2]) / total).toBeCloseTo(1, 3);
  }
  await explorer.plot("local").locator("canvas").click();
  await expect(explorer.summary("contributions")).toContainText(/at node 4\d is/);
});

test("a run with no finite error keeps nothing of the last one's contributions", async ({
  explorer,
  page,
}) => {
  await explorer.open({ lambda: -1, gamma: -1, h: 5, xf: 100, tab: "contributions" });
  await expect(page.locator("#recurrence")).toContainText("α × previous error");
  // The true solution then overflows within the first step.
  await explorer.type("λ", "1000");
  await expect(page.locator("#recurrence")).not.toContainText("α");
  await expect(explorer.summary("contributions")).toHaveText("No step has a finite error.");
});

test("the order plot fits slopes, marks the unstable range and follows the precision", async ({
  explorer,
  page,
}) => {
  await explorer.open();
  await explorer.tab("Order").click();
  await expect(explorer.summary("order")).toContainText(
    /unstable from about h = 0\.02 .*Global, explicit: slope 1\. Local, explicit: slope 2\./,
  );
  await page.locator("#more summary").click();
  const before = await explorer.pixels("order");
  await explorer.slider("bits").press("Home");
  await expect(explorer.plot("order")).toContainText("11 bits");
  expect(await explorer.pixels("order")).not.toBe(before);
  await explorer.open("lambda=-1&gamma=-2&richardson=4&tab=order");
  await expect(explorer.summary("order")).toContainText(/Global, explicit: slope 4(\.0\d)?\./);
});

test("Play sweeps h through the critical step, or steps it where motion is reduced", async ({
  explorer,
  page,
}) => {
  await explorer.open();
  await explorer.button("Play").click();
  await expect(explorer.verdict).toContainText("Unstable");
  await expect(explorer.button("Play")).toBeVisible();
  await expect(explorer.field("h")).toHaveValue("0.03");
  await page.emulateMedia({ reducedMotion: "reduce" });
  for (const h of ["0.005", "0.01", "0.018"]) {
    await explorer.button("Next h").click();
    await page.waitForTimeout(400);
    await expect(explorer.field("h")).toHaveValue(h);
  }
});
