// The page on other people's hosts: in their frames, after a new deployment, and in older browsers.

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "./explorer.js";

/** A course page that resizes its frame on request, and counts the requests. */
async function openCourse(page, site, query, attributes) {
  const body = `<!doctype html><iframe src="${site}?${query}" width="100%" style="border: 0" ${attributes}></iframe>
    <script>
      var requests = 0;
      onmessage = ({ data }) => {
        if (data.subject !== "lti.frameResize") return;
        requests++;
        document.querySelector("iframe").height = data.height;
      };
    </script>`;
  await page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto(`${site}course.html`);
  return page.frameLocator("iframe");
}

test("an embed works in a sandbox, from a host without CORS headers", async ({ page, site }) => {
  const frame = await openCourse(
    page,
    site,
    "embed=1&h=0.02",
    'height="480" sandbox="allow-scripts"',
  );
  await expect(frame.getByRole("status")).toContainText("On the edge");
  await frame.getByRole("slider", { name: /^h/ }).press("ArrowRight");
  await expect(frame.getByRole("status")).toContainText("Unstable");
  await expect(frame.getByRole("navigation")).toBeHidden();
});

test("in a frame, an export does not claim to be saved", async ({ page, site }) => {
  const frame = await openCourse(page, site, "h=0.1", 'height="700" sandbox="allow-scripts"');
  await expect(frame.getByRole("status")).toContainText("Unstable");
  for (const name of ["Menu", /^Export/, "Save CSV"])
    await frame.getByRole("button", { name }).click();
  await expect(frame.locator("#export-state")).toHaveText(/^Handed .* blocks downloads/);
});

for (const query of [
  "embed=1",
  "embed=h,method,map,verdict,solution,global,local,tabs",
  "embed=1&lesson=memory",
]) {
  test(`an embed asks for the height that leaves no scroll bar: ${query}`, async ({
    page,
    site,
  }) => {
    for (const [width, height] of [
      [1100, 150],
      [700, 480],
      [390, 480],
      [1100, 900],
    ]) {
      await page.setViewportSize({ width, height: 768 });
      const frame = await openCourse(page, site, query, `height="${height}"`);
      await expect(frame.locator("[data-plot=global]")).toHaveAttribute("data-state", "current");
      const scrolling = () =>
        [...document.querySelectorAll("html, .side, .lesson")].filter(
          (part) => part.scrollHeight > part.clientHeight + 1,
        ).length;
      await expect.poll(() => frame.locator("html").evaluate(scrolling)).toBe(0);
      // A height that fed on itself would ask again at each of these frames.
      const requests = await page.evaluate(async () => {
        for (let count = 0; count < 40; count++) await new Promise(requestAnimationFrame);
        return window.requests;
      });
      expect(requests).toBeGreaterThan(0);
      expect(requests).toBeLessThan(8);
    }
  });
}

const STALE = {
  contentType: "text/html",
  body: () => readFileSync("dist/index.html", "utf8").replaceAll(/app\/\w+/g, "app/gone"),
};

test("an index.html from before a new deployment reloads itself", async ({ page, site }) => {
  await page.route(`${site}?h=0.02`, (route) => route.fulfill({ ...STALE, body: STALE.body() }), {
    times: 1,
  });
  await page.goto(`${site}?h=0.02`, { waitUntil: "commit" });
  await expect(page.getByRole("status")).toContainText("On the edge");
});

test("if the host still has the old one, the page says so and does not reload for ever", async ({
  page,
  site,
}) => {
  let loads = 0;
  await page.route(site, (route) => {
    loads++;
    return route.fulfill({ ...STALE, body: STALE.body() });
  });
  await page.goto(site, { waitUntil: "commit" });
  await expect.poll(() => loads).toBe(2);
  await page.waitForLoadState("networkidle");
  await expect(page.getByText("reload in a few minutes")).toBeVisible();
  expect(loads).toBe(2);
});

test("a browser that cannot compile the wasm is told which can", async ({ page, site }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ body: "\0asm\x02\0\0\0" }));
  await page.goto(site);
  const oldest = "Safari 16.4, Chrome 109 or Firefox 121";
  await expect(page.getByText(`at least ${oldest}.`)).toBeVisible();
  expect(readFileSync("README.md", "utf8")).toContain(oldest);
});

test("the styles have nothing that Safari 16.4 lacks", () => {
  const style = readFileSync(`dist/app/${readdirSync("dist/app")[0]}/style.css`, "utf8");
  expect(style).not.toMatch(/light-dark\(|&/);
  const script = readFileSync(`dist/app/${readdirSync("dist/app")[0]}/main.js`, "utf8");
  expect(script).not.toContain("light-dark(");
  expect(style).toContain("-webkit-user-select");
});
