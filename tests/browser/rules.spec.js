import schema from "#schema";
import { expect, INK, test } from "./explorer.js";

test("every other rule is one click further, and redraws the map and the errors", async ({
  explorer,
  page,
}) => {
  await explorer.open("lambda=-1&gamma=-2&h=0.05&xf=2");
  await expect(page.getByRole("group", { name: "Method" }).getByRole("radio")).toHaveCount(2);
  const seen = new Set([await explorer.pixels("global")]);
  for (const { key, title, about } of schema.rules.slice(2)) {
    await explorer.chooseRule(title);
    expect(explorer.address().method).toBe(key);
    await expect(page.locator("#rule-note")).toHaveText(`${title}. ${about}`);
    seen.add(await explorer.pixels("global")).add(await explorer.pixels("map"));
  }
  // The θ rule starts as the trapezoidal one, and on this linear equation midpoint is Heun's rule.
  expect(seen.size).toBe(1 + 2 * (schema.rules.length - 4));
  await page.getByLabel("Explicit", { exact: true }).check();
  await expect(page.locator("#rule-note")).toBeEmpty();
});

test("dragging θ morphs the map, and the critical mark leaves at one half", async ({
  explorer,
  page,
}) => {
  await explorer.open("method=theta&theta=0");
  const mark = page.locator("#step .marks");
  let blue = 0;
  for (const [theta, text] of [
    [0, "critical 0.02"],
    [30, "critical 0.05"],
    [49, "critical 1"],
    [50, ""],
  ]) {
    await explorer.slider("θ").fill(String(theta));
    await expect(mark).toHaveText(text);
    const now = await explorer.count("map", [196, 217, 238]);
    expect(now).toBeGreaterThanOrEqual(blue);
    blue = now;
  }
  await explorer.slider("θ").press("End");
  await page.getByLabel("Implicit", { exact: true }).check();
  await expect.poll(explorer.address).toEqual({ method: "implicit" });
  await expect(explorer.slider("θ")).toBeHidden();
});

test("a two-step rule shows the guaranteed bound in place of C and U, and says why", async ({
  explorer,
  page,
}) => {
  await explorer.open("method=ab2");
  await expect(page.getByLabel("Fitted bound")).toBeDisabled();
  await expect(
    explorer.plot("global").getByText("only a one-step rule for y′ has").filter({ visible: true }),
  ).toBeVisible();
  await expect(page.locator("#facts")).not.toContainText(/L =|undefined/);
  expect(await explorer.count("global", INK.guaranteed)).toBeGreaterThan(300);
  await explorer.toggle("Guaranteed");
  expect(await explorer.count("global", INK.guaranteed)).toBe(0);
  await explorer.tab("Contributions").click();
  await expect(page.locator("#recurrence")).toContainText("from the last two errors");
  await expect(explorer.summary("contributions")).toContainText(/add up to (\S+), .* is \1\./);
});

test("a bad θ, rule or extrapolation says what would work, and nothing is lost", async ({
  explorer,
  page,
}) => {
  await explorer.open("method=theta&h=0.01");
  await explorer.type("θ", "1.5");
  await expect(explorer.alert("from 0 to 1")).toBeVisible();
  await expect(explorer.field("θ")).toHaveValue("1.5");

  await explorer.open("richardson=3&h=0.01");
  await explorer.chooseRule("Leapfrog");
  await expect(explorer.alert("Extrapolation is switched off")).toBeVisible();
  expect(explorer.address()).toEqual({ h: "0.01", method: "leapfrog" });
  await expect(page.getByLabel("Richardson")).toBeHidden();

  await explorer.open("richardson=3&h=0.01&method=leapfrog");
  await expect(explorer.alert("Switch extrapolation off")).toBeVisible();
  await page.getByLabel("Richardson").selectOption("1");
  await expect(explorer.verdict).toContainText("Unstable");

  await explorer.open("method=rk5&h=0.01");
  await expect(explorer.alert("It can be explicit, implicit, theta, trapezoidal")).toBeVisible();
  await expect(explorer.field("h")).toHaveValue("0.01");
});
