import { expect, test } from "./explorer.js";

// People have stored links like these. Add to this list, and never change a line.
const LINKS = {
  "": ["N = 1000", "max|C| = 0.25975", "Stable"],
  "lambda=-1&h=0.05&method=implicit": ["N = 100", "α = 0.38462"],
  "lambda=-1&gamma=-2&xf=10&richardson=3&bits=24&scale=signed&tab=table&row=500": [
    "N = 2000",
    "5092.545",
  ],
  "h=0.021&curves=globalError%2CguaranteedBound&tab=contributions&node=7": [
    "a real prediction",
    "error at node 7",
  ],
  "h=0.01&pin=h%3D0.001&compare=1&tab=order": ["Pinned", "implicit method", "Now: h = 0.01"],
  "equation=p%27%3Da+q%3Bq%27%3D-p%3Bp%280%29%3D0%3Bq%280%29%3D1&component=q&exact=cos%282x%29&params.a=4":
    ["error reaches 0.04"],
  "equation=y%27%3D-lambda*y%3By%280%29%3D1&params.lambda=500": ["Unstable"],
  "h=0.019&lesson=critical-step&step=2&theme=dark&present=1": ["The critical step", "Step 2 of"],
  "embed=h%2Cverdict&h=0.03": ["Unstable", "Open in the Volterra error explorer"],
  "h=0.04&method=theta&theta=0.3": ["it breaks at h = 0.05"],
  "embed=tabs&h=0.03": ["w Computed", "Contributions"],
  "h=0.021&from=0.1&to=0.3&enlarge=solution&tab=step&node=7": ["Zoom out", "The step to node 7"],
  "equation=y%27%3D-a*y%3By%280%29%3D1%3Ba%3D2&params.a=500&min.a=1&max.a=900": ["Unstable"],
  "#h=0.5&tab=mathematics": ["N = 10", "How errors travel"],
};

test("stored links open the same way", async ({ explorer, page }) => {
  for (const [query, texts] of Object.entries(LINKS)) {
    await page.goto("about:blank");
    await page.goto(explorer.site + (query.startsWith("#") ? query : `?${query}`));
    for (const text of texts)
      await expect(page.getByText(text).filter({ visible: true }).first(), query).toBeVisible();
    await expect(explorer.alert(/./)).toHaveCount(0);
  }
});

// What release 39f8205 added to links. As above, never change a line.
const RULE_LINKS = {
  "method=theta&theta=0.25": "θ rule.",
  "method=trapezoidal": "Trapezoidal.",
  "method=ab2": "Adams–Bashforth 2.",
  "method=bdf2": "BDF2.",
  "method=leapfrog": "Leapfrog.",
  "method=dahlquist&xf=0.1": "Dahlquist's rule.",
};
const PLOT_LINKS = {
  solution: "enlarge=solution",
  global: "enlarge=global",
  local: "enlarge=local",
  step: "enlarge=step",
  trapezia: "enlarge=trapezia",
  order: "enlarge=order",
  contributions: "enlarge=contributions",
  map: "enlarge=map",
  roots: "enlarge=roots",
  amplification: "enlarge=amplification&equation=y%27%3D-y%5E3%3By%280%29%3D1",
};

test("stored links choose their rule", async ({ explorer, page }) => {
  for (const [query, title] of Object.entries(RULE_LINKS)) {
    await explorer.open(query);
    await expect(page.getByText(title, { exact: true }), query).toBeVisible();
    expect(explorer.address()).toEqual(Object.fromEntries(new URLSearchParams(query)));
    await expect(explorer.alert(/./)).toHaveCount(0);
  }
});

test("stored links enlarge their plot", async ({ explorer }) => {
  for (const [name, query] of Object.entries(PLOT_LINKS)) {
    await explorer.open(query);
    await expect(explorer.canvas(name), query).toBeInViewport();
    const { width } = await explorer.canvas(name).boundingBox();
    expect(width, query).toBeGreaterThan(600);
    await expect(explorer.alert(/./)).toHaveCount(0);
  }
});

test("stored links keep their zoom, their slider's ends and their embedded parts", async ({
  explorer,
  page,
}) => {
  await explorer.open("from=1&to=2");
  const zoomed = await explorer.pixels("solution");
  await explorer.button("Zoom out").click();
  expect(await explorer.pixels("solution")).not.toBe(zoomed);

  await explorer.open("lambda=-1&gamma=-2&origin=1");
  await expect(explorer.button("Whole map")).toBeVisible();

  await explorer.open({ equation: "y' = -a y; y(0) = 1; a = 2", "min.a": "1", "max.a": "900" });
  for (const [key, value] of Object.entries({ End: "900", Home: "1" })) {
    await explorer.slider("a").press(key);
    await expect(explorer.field("a")).toHaveValue(value);
  }

  await explorer.open("embed=solution");
  await expect(explorer.canvas("solution")).toBeVisible();
  await expect(page.getByRole("img")).toHaveCount(1);
});

test("an embed with the solution and an open tab shows both", async ({ explorer }) => {
  await explorer.open("embed=solution,tabs&tab=order");
  for (const plot of ["solution", "order"]) await explorer.expectOnView(explorer.canvas(plot));
});

test("Share copies a link that gives the same page", async ({ explorer, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await explorer.open();
  await explorer.type("h", "1/48");
  await explorer.toggle("Signed");
  await explorer.toggle("Guaranteed");
  await explorer.menu("Dark");
  const before = await explorer.pixels("global");
  await explorer.menu("Share");
  await explorer.button("Copy link").click();
  await expect(page.getByText("Copied.")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toBe(page.url());
  await page.goto(link);
  expect(await explorer.pixels("global")).toBe(before);
});

test("a long equation goes after the #, and survives a reload", async ({ explorer, page }) => {
  await explorer.open({ equation: "y' = y" });
  const long = `y(0) = 1; y' = -y${" + 0".repeat(4000)}`;
  await page.getByRole("textbox", { name: "Equation" }).fill(long);
  await expect.poll(() => new URL(page.url()).hash.length).toBeGreaterThan(10_000);
  await page.reload();
  await expect(page.getByRole("textbox", { name: "Equation" })).toHaveValue(long);
  await expect(explorer.verdict).toContainText("Stable");
});

test("Back undoes choices, and takes a run of slider moves as one", async ({ explorer, page }) => {
  await explorer.open();
  await explorer.figure(2);
  for (const h of ["0.055", "0.06", "0.07"]) {
    await explorer.slider("h").press("ArrowRight");
    await expect.poll(() => explorer.address().h).toBe(h);
  }
  for (const h of ["0.05", "0.005"]) {
    await page.goBack();
    await expect(explorer.field("h")).toHaveValue(h);
  }
  await page.goForward();
  await expect(page.locator("#preset-note")).toContainText("Figure 2");
});

test("an embed works inside another page, and shows only the chosen parts", async ({
  explorer,
  page,
}) => {
  await explorer.open("h=0.02");
  await explorer.menu("Share");
  await page.getByLabel("Parameter sliders").uncheck();
  const code = await page.getByLabel("Embed code").inputValue();
  await page.route("**/notes.html", (route) =>
    route.fulfill({ contentType: "text/html", body: `<h1>Notes</h1>${code}` }),
  );
  await page.goto(`${explorer.site}notes.html`);
  const frame = page.frameLocator("iframe");
  await expect(frame.getByRole("status")).toContainText("On the edge");
  await frame.getByRole("slider").press("ArrowRight");
  await expect(frame.getByRole("status")).toContainText("Unstable");
  await expect(frame.getByRole("img")).toHaveCount(1);
  await expect(frame.getByRole("navigation")).toBeHidden();
});

test("what another site adds to a link is ignored", async ({ explorer, page }) => {
  for (const ending of [
    "?fbclid=abc#h=0.021",
    "?utm_source=a&igsh=b#h=0.021",
    "?h=0.021&msclkid=abc",
    "#h=0.021?fbclid=abc",
    "?h=0.021?utm_source=a&utm_medium=b",
  ]) {
    await page.goto("about:blank");
    await page.goto(explorer.site + ending);
    await expect(explorer.field("h"), ending).toHaveValue("0.021");
    await expect(explorer.alert(/./), ending).toHaveCount(0);
  }
});
