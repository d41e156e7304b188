import { analyze } from "../package/core.js";
import { expect, INK, onEveryScreen, test } from "./explorer.js";

const PLOTS = ["solution", "global", "local"];

onEveryScreen(({ isPhone }) => {
  test("a drag or a pinch zooms all plots, and a button goes back", async ({
    explorer,
    page,
    context,
  }) => {
    await explorer.open("h=0.021");
    const pictures = async () => Promise.all(PLOTS.map((plot) => explorer.pixels(plot)));
    const [whole, { x, y, width }] = [
      await pictures(),
      await explorer.canvas("solution").boundingBox(),
    ];
    if (isPhone) {
      const session = await context.newCDPSession(page);
      for (const [type, ...at] of [
        ["touchStart", 0.5, 0.6],
        ["touchMove", 0.45, 0.7],
        ["touchMove", 0.35, 0.8],
        ["touchEnd"],
      ]) {
        const touchPoints = at.map((fraction, id) => ({ id, x: x + fraction * width, y: y + 40 }));
        await session.send("Input.dispatchTouchEvent", { type, touchPoints });
      }
    } else {
      await page.mouse.move(x + 0.6 * width, y + 40);
      await page.mouse.down();
      await page.mouse.move(x + 0.4 * width, y + 60, { steps: 3 });
      await page.mouse.up();
    }
    await expect.poll(() => explorer.address().to - explorer.address().from).toBeLessThan(1.5);
    expect(Object.keys(explorer.address())).toEqual(["h", "from", "to"]);
    const zoomed = await pictures();
    expect(zoomed.filter((picture) => whole.includes(picture))).toEqual([]);
    await page.reload();
    expect(await pictures()).toEqual(zoomed);
    await explorer.button("Zoom out").click();
    expect(await pictures()).toEqual(whole);
    await explorer.button("Zoom to start").click();
    expect(explorer.address()).toEqual({ h: "0.021", to: "1.05" });
  });

  test("any plot can be enlarged, with the slider still on view", async ({ explorer, page }) => {
    for (const [plot, query] of [
      ["local", ""],
      ["map", ""],
      ["order", "tab=order"],
      ["trapezia", "tab=step"],
    ]) {
      await explorer.open(query);
      const toggle = explorer.plot(plot).getByRole("button", { name: /^Enlarge/ });
      await toggle.click();
      await explorer.settled();
      await expect(page.locator("#spotlight > figure")).toHaveAttribute("data-plot", plot);
      for (const part of [explorer.canvas(plot), explorer.slider("h")])
        await explorer.expectOnView(part);
      await explorer.expectAccessible();
      await toggle.press("Enter");
      await expect(toggle).toBeFocused();
      await expect(page.locator("#spotlight")).toBeEmpty();
    }
  });

  test("one step is drawn with its gap and its trapezia", async ({ explorer }) => {
    await explorer.open("lambda=-1&gamma=-2&h=0.5");
    await explorer.tab("One step").click();
    await explorer.settled();
    await explorer.button("Later").click();
    const { localError, quadratureError } = analyze({ lambda: -1, gamma: -2, h: 0.5 });
    const shown = (values) => String(Number(values[4].toPrecision(3))).replace("-", "−");
    await expect(explorer.plot("step")).toContainText(`Gap ε = ${shown(localError)}`);
    await expect(explorer.summary("trapezia")).toContainText(`put ${shown(quadratureError)} into`);
    await explorer.canvas("step").scrollIntoViewIfNeeded();
    expect(await explorer.count("step", INK.green)).toBeGreaterThan(20);
    await explorer.canvas("trapezia").scrollIntoViewIfNeeded();
    expect(await explorer.count("trapezia", [194, 127, 177])).toBeGreaterThan(100);
  });
});

test("the keyboard zooms and pans, and a double click goes back", async ({ explorer }) => {
  await explorer.open();
  const canvas = explorer.canvas("local");
  for (const [key, range] of [
    ["+", { to: "2.5" }],
    ["=", { to: "1.25" }],
    ["Shift+ArrowRight", { from: "0.31", to: "1.56" }],
    ["End", { from: "3.75" }],
    ["-", { from: "2.5" }],
    ["0", {}],
    ["+", { from: "2.5" }],
  ]) {
    await canvas.press(key);
    await expect.poll(explorer.address, key).toEqual(range);
  }
  await canvas.dblclick();
  await explorer.page.waitForTimeout(500);
  expect(explorer.address()).toEqual({});
});

test("exports follow the zoom", async ({ explorer }) => {
  await explorer.open("h=0.1&from=0.3&to=0.6");
  await explorer.menu("Export");
  const rows = (await explorer.download("Save CSV")).toString().trimEnd().split("\r\n");
  expect(rows.map((row) => row.split(",")[0])).toEqual(["node", "3", "4", "5", "6"]);
  expect((await explorer.download("Save SVG")).toString()).toMatch(/>\s*0\.45\s*</);
});

test("a range that makes no sense says so, and shows everything", async ({ explorer, page }) => {
  for (const query of [
    "from=3&to=1",
    "from=9",
    "to=-1",
    "from=1&to=1",
    "from=1&to=1.0000000000001",
  ]) {
    await explorer.open(query);
    await expect(page.locator("#warnings")).toContainText("holds nothing of the interval");
    expect(await explorer.count("global", INK.red)).toBeGreaterThan(300);
  }
  await explorer.open("from=soon");
  await expect(explorer.alert("from must be a number")).toBeVisible();
  for (const query of [
    "from=-1e308&to=1e308",
    "h=1&from=2.2&to=2.3",
    "h=3&from=4",
    "lambda=-1000&h=0.01&from=4",
  ]) {
    await explorer.open(`${query}&tab=contributions`);
    await expect(explorer.alert(/./)).toHaveCount(0);
  }
});

test("the map zooms near its origin", async ({ explorer }) => {
  await explorer.open("lambda=-0.1&gamma=-10&h=0.05&xf=100");
  const handle = explorer.button(/point on the map/);
  const before = await handle.boundingBox();
  await explorer.button("Zoom to the origin").click();
  await explorer.settled();
  expect((await handle.boundingBox()).y).toBeGreaterThan(before.y + 20);
  await expect(explorer.button("Whole map")).toBeVisible();
});
