// The main job in WebKit, the engine of every iPhone, over plain WebDriver.

import { spawn } from "node:child_process";
import { serve } from "../../scripts/serve.js";
import { webKitPath } from "../../scripts/setup/browsers.js";
import { expect, test } from "./explorer.js";

const ARROW_RIGHT = "\ue014";

/** Gives `work` a way to send one session's commands. */
async function withWebKit(work) {
  const free = await serve(".");
  free.close();
  const command = ["--auto-servernum", "WebKitWebDriver", `--port=${new URL(free.url).port}`];
  const driver = spawn("xvfb-run", command, { detached: true, stdio: "ignore" });
  const send = async (path, body, method = "POST") => {
    const { value } = await (
      await fetch(free.url + path, { method, body: JSON.stringify(body) })
    ).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  try {
    await expect(() => send("status", undefined, "GET")).toPass({ timeout: 30_000 });
    const options = { binary: webKitPath(), args: ["--automation"] };
    const { sessionId } = await send("session", {
      capabilities: { alwaysMatch: { "webkitgtk:browserOptions": options } },
    });
    await work((path, ...rest) => send(`session/${sessionId}/${path}`, ...rest));
  } finally {
    process.kill(-driver.pid);
  }
}

test("the main job in WebKit", async ({ site }) => {
  if (!webKitPath()) console.log("There is no WebKit here, so its test is skipped.");
  test.skip(!webKitPath(), "There is no WebKit here.");
  await withWebKit(async (send) => {
    const evaluate = (script) => send("execute/sync", { script: `return (${script})()`, args: [] });
    const look = async () => {
      await expect
        .poll(() => evaluate(() => document.querySelector("[data-plot=local]").dataset.state))
        .toBe("current");
      return evaluate(() =>
        [...document.querySelectorAll(".errors canvas")].map((canvas) => canvas.toDataURL()),
      );
    };
    await send("window/rect", { width: 1366, height: 900 });
    await send("url", { url: site });
    for (const [symbol, presses] of [
      ["λ", 1],
      ["γ", 1],
      ["h", 25],
    ]) {
      const before = await look();
      const [slider] = Object.values(
        await send("element", {
          using: "css selector",
          value: `[type=range][aria-label^=${symbol}]`,
        }),
      );
      await send(`element/${slider}/value`, { text: ARROW_RIGHT.repeat(presses) });
      await expect
        .poll(async () => (await look()).map((picture, index) => picture === before[index]))
        .toEqual([false, false]);
    }
    const verdict = () => evaluate(() => document.querySelector("[role=status]").textContent);
    await expect.poll(verdict).toBe("Unstable: errors alternate in sign and grow once h > 0.025.");
    expect(await evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(
      "rgb(241, 243, 247)",
    );

    const typed = new URLSearchParams({ equation: "D^0.6 y = -10y; y(0) = 1", h: 0.05 });
    await send("url", { url: `${site}?${typed}` });
    await expect.poll(verdict).toMatch(/^Unstable/);
  });
});

test("an embed in a sandbox, in WebKit", async ({ site }) => {
  test.skip(!webKitPath(), "There is no WebKit here.");
  await withWebKit(async (send) => {
    const evaluate = (script) => send("execute/sync", { script, args: [] });
    await send("url", { url: `${site}third-party-licenses.txt` });
    await evaluate(
      `document.body.innerHTML = '<iframe sandbox="allow-scripts" width="900" height="480" src="${site}?embed=1&h=0.03"></iframe>'`,
    );
    await expect(async () => {
      await send("frame", { id: null });
      await send("frame", { id: 0 });
      const verdict = await evaluate('return document.querySelector("[role=status]").textContent');
      expect(verdict).toMatch(/^Unstable/);
    }).toPass({ timeout: 30_000 });
    const stroke =
      'return getComputedStyle(document.querySelector("[data-plot=global] .swatch")).stroke';
    expect(await evaluate(stroke)).toBe("rgb(209, 48, 31)");
  });
});
