import { expect, test } from "./explorer.js";

const cellsOf = (row) => row.getByRole("cell").allTextContents();

test("a short run is shown whole, as a textbook prints it", async ({ explorer, page }) => {
  const equation = "y' = y - t^2 + 1; y(0) = 0.5";
  await explorer.open({ equation, exact: "(t+1)^2 - e^t/2", h: 0.2, xf: 2, tab: "table" });
  const headings = page.getByRole("columnheader");
  await expect(headings).toHaveText(["Node", "t", "Computed", "True", "Global error"]);
  const last = page.getByRole("row").last();
  await expect(last).toBeInViewport({ ratio: 1 });
  // Ten steps of w ← 1.2 w − 0.008 i² + 0.2, and 9 − e²/2.
  expect(await cellsOf(last)).toEqual(["10", "2", "4.8657845", "5.305472", "−0.43968745"]);
  await expect(page.getByRole("spinbutton", { name: "First row" })).toBeHidden();

  await page.getByLabel("Local errors and bounds too").check();
  await expect(headings).toContainText(["Global error", "Guaranteed bound", "Local error"]);
  expect(explorer.address().columns).toBe("all");
});

test("every unknown has its columns, and on paper none is cut off", async ({ explorer, page }) => {
  const equation = "p' = q; q' = r; r' = -p; p(0) = 1; q(0) = 0; r(0) = 1e-9";
  await explorer.open({ equation, h: 0.1, tab: "table", columns: "all" });
  const headings = await page.getByRole("columnheader").allTextContents();
  expect(headings.slice(2, 11)).toEqual(
    [..."pqr"].flatMap((name) => [
      `Computed ${name}`,
      `True ${name} (reference)`,
      `Global error of ${name}`,
    ]),
  );

  // A4 is 718 pixels wide between margins of 1 cm.
  await page.setViewportSize({ width: 700, height: 1000 });
  await page.emulateMedia({ media: "print" });
  const tables = page.getByRole("table");
  await expect(tables.first().getByRole("row")).toHaveCount(52);
  const printed = await tables.getByRole("columnheader").allTextContents();
  expect(new Set(printed)).toEqual(new Set(headings));
  for (const table of await tables.all()) {
    const { x, width } = await table.boundingBox();
    expect(x + width).toBeLessThanOrEqual(700);
  }
});

test("the table reaches any of a million rows", async ({ explorer, page }) => {
  await explorer.open("h=5e-6&tab=table");
  await page.getByRole("spinbutton", { name: "First row" }).fill("765432");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("row").nth(1)).toContainText("7654323.82716");
  await explorer.slider("First row").press("End");
  await expect(page.getByRole("row").last().getByRole("cell").first()).toHaveText("1000000");
});
