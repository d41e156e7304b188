import { expect, INK, onEveryScreen, test } from "./explorer.js";

const PLOTS = ["solution", "global", "local"];

onEveryScreen(({ width, isPhone }) => {
  // A phone shows the others further down.
  const firstPlots = isPhone ? PLOTS.slice(0, width < 400 ? 2 : 1) : PLOTS;

  test("the bare page says what it is and what to do, beside its plots", async ({
    explorer,
    page,
  }) => {
    await explorer.open();
    for (const part of [
      page.getByText("See how its errors grow"),
      page.getByText("Explicit Euler"),
      page.getByText("Drag h past the red mark"),
      explorer.button("Start lesson 1"),
      explorer.slider("h"),
      explorer.verdict,
      ...firstPlots.map(explorer.canvas),
    ])
      await explorer.expectOnView(part);
    for (const plot of PLOTS)
      expect((await explorer.canvas(plot).boundingBox()).height).toBeGreaterThanOrEqual(
        isPhone ? 140 : 150,
      );
    await expect(page.getByText("step size").filter({ visible: true })).toBeInViewport();
    const controls = await page.evaluate(
      () =>
        [...document.querySelectorAll("button, input, select, textarea, summary, a")].filter(
          (control) =>
            control.checkVisibility() && control.getBoundingClientRect().top < innerHeight,
        ).length,
    );
    expect(controls).toBeLessThanOrEqual(30);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    await explorer.expectAccessible();
  });

  test("the symbols explain themselves, and Reset goes back to the start", async ({
    explorer,
    page,
  }) => {
    await explorer.open({ equation: "y' = -7y; y(0) = 1", h: 0.3, to: 2, theme: "dark" });
    await explorer.button("What these numbers mean").click();
    await expect(page.getByRole("dialog")).toContainText(
      /ρ\s=\s1\.1.*multiplies the previous error/s,
    );
    await page.keyboard.press("Escape");
    await explorer.button("Reset").click();
    expect(explorer.address()).toEqual({ theme: "dark" });
    await explorer.button("Type your own equation").click();
    await expect(page.getByRole("textbox", { name: "Equation" })).toHaveValue("y' = -7y; y(0) = 1");
  });

  test("nothing moves when the verdict's length changes", async ({ explorer }) => {
    const places = () =>
      Promise.all(
        [...PLOTS.map(explorer.canvas), explorer.slider("h")].map((part) => part.boundingBox()),
      );
    const sweeps = [
      [{}, ["0.02", "0.021", "1"]],
      [{ present: 1 }, ["0.02", "0.021"]],
      [{ equation: "y' = 1 - y^2 + sin(x)/2; y(0) = 0", xf: 20 }, ["0.7", "1"]],
      [{ equation: "y' = 6(y - cos(x)) - sin(x); y(0) = 1", method: "trapezoidal" }, ["0.1"]],
    ];
    for (const [scenario, steps] of sweeps) {
      await explorer.open(scenario);
      const before = await places();
      for (const h of steps) {
        await explorer.type("h", h);
        expect(await places(), await explorer.verdict.textContent()).toEqual(before);
      }
    }
  });

  test("a pinned run and the other method say what they are", async ({ explorer, page }) => {
    await explorer.open();
    const dots = await explorer.count("global", INK.blue);
    await page.locator("#more summary").click();
    await explorer.button("Pin").click();
    await explorer.type("h", "0.0005");
    await explorer.button("Both methods").click();
    await explorer.canvas("global").scrollIntoViewIfNeeded();
    await expect(explorer.plot("global")).toContainText("Pinned: h = 0.005");
    await expect(explorer.plot("global")).toContainText("Compared: Euler's implicit method");
    expect(await explorer.count("global", INK.pinned)).toBeGreaterThan(300);
    expect(await explorer.count("global", INK.rival)).toBeGreaterThan(100);
    expect(await explorer.count("global", INK.blue)).toBeLessThan(1.5 * dots);
  });

  test("printing gives the parameters, no controls, and round circles", async ({
    explorer,
    page,
  }) => {
    await explorer.open("h=0.021&theme=dark");
    await page.emulateMedia({ media: "print" });
    await expect(page.locator("#caption")).toHaveText(
      /λ = −100, γ = −200\s+Euler's explicit method, h = 0\.021/,
    );
    await expect(page.locator("button, input, canvas").filter({ visible: true })).toHaveCount(0);
    await expect(page.locator("body")).toHaveCSS("background-color", "rgb(255, 255, 255)");
    const [across, down] = await explorer
      .plot("roots")
      .locator(".box > svg")
      .evaluate((svg) => {
        const { a, d } = svg.getScreenCTM();
        return [a, d];
      });
    expect(across).toBeGreaterThan(0);
    expect(across / down).toBeCloseTo(1, 6);
    for (const plot of PLOTS) await expect(explorer.plot(plot).locator(".box > svg")).toBeVisible();
  });
});

test("the solution's axis follows the true one, and few nodes are marked", async ({
  explorer,
  page,
}) => {
  const exported = async (query) => {
    await explorer.open(query);
    await explorer.menu("Export");
    await page.getByLabel("Plot to export").selectOption("solution");
    return (await explorer.download("Save SVG")).toString();
  };
  const many = await exported("h=0.021");
  expect(many).not.toMatch(/×10|<circle/);
  // Nodes 0, 1, 2, 4 and 6 lie inside the frame.
  expect((await exported("h=0.021&to=0.2")).match(/<circle/g)).toHaveLength(5);
});

test("a warning that comes up during a drag does not move the plots", async ({
  explorer,
  page,
}) => {
  await explorer.open("lambda=-1000&h=0.001");
  const [before, track] = [
    await explorer.canvas("global").boundingBox(),
    await explorer.slider("h").boundingBox(),
  ];
  await page.mouse.move(track.x + 0.4 * track.width, track.y + track.height / 2);
  await page.mouse.down();
  await page.mouse.move(track.x + 0.58 * track.width, track.y + track.height / 2);
  await explorer.expectOnView(page.getByText("overflows"));
  expect(await explorer.canvas("global").boundingBox()).toEqual(before);
});

test("on a projector, the second figure's global error is tall, and on top of C", async ({
  explorer,
  page,
}) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await explorer.open("present=1");
  await explorer.figure(2);
  for (const plot of PLOTS) await explorer.expectOnView(explorer.canvas(plot));
  expect((await explorer.canvas("global").boundingBox()).height).toBeGreaterThanOrEqual(180);
  const withC = await explorer.count("global", INK.red);
  await explorer.toggle("Coefficient");
  expect(withC).toBeGreaterThan(0.9 * (await explorer.count("global", INK.red)));
});
