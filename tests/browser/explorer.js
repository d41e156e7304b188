// The built site under a sub-path. Every test fails on a console error or a request to another host.

import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { serve } from "../../scripts/serve.js";

export { expect };

export class Explorer {
  problems = [];

  constructor(page, site) {
    Object.assign(this, { page, site, verdict: page.getByRole("status") });
  }

  async open(query = "") {
    await this.page.goto(
      `${this.site}?${typeof query === "string" ? query : new URLSearchParams(query)}`,
    );
    await this.settled();
  }

  /** Waits until nothing on the page is waiting for a result. */
  async settled() {
    const busy = () => {
      const views = [...document.querySelectorAll("[data-state]")].filter((view) =>
        view.checkVisibility(),
      );
      const waiting = views.filter((view) => view.dataset.state === "busy");
      return views.length ? waiting.map((view) => view.dataset.plot ?? view.id).join() : "all";
    };
    const patience = { message: this.page.url(), intervals: [20], timeout: 60_000 };
    await expect.poll(() => this.page.evaluate(busy), patience).toBe("");
  }

  plot = (name) => this.page.locator(`[data-plot=${name}]`);
  summary = (name) => this.plot(name).locator(".summary");
  button = (name) => this.page.getByRole("button", { name, exact: typeof name === "string" });
  slider = (symbol) => this.page.getByRole("slider", { name: new RegExp(`^${symbol}`) });
  field = (symbol) => this.page.getByRole("textbox", { name: `${symbol} value`, exact: true });
  tab = (name) => this.page.getByRole("tab", { name });
  alert = (text) => this.page.getByRole("alert").filter({ hasText: text });
  address = () => Object.fromEntries(new URL(this.page.url()).searchParams);

  /** Chooses from the Menu. */
  async menu(name) {
    await this.button("Menu").click();
    await this.button(new RegExp(`^${name}`)).click();
  }

  async figure(number) {
    await this.button("Examples").click();
    await this.button(`Figure ${number}`).click();
    await this.settled();
  }

  /** Chooses from Other rules. */
  async chooseRule(title) {
    await this.button("Other rules").click();
    await this.page.getByRole("dialog").getByText(title, { exact: true }).click();
    await this.settled();
  }

  /** Switches a curve, or the scale. */
  async toggle(name) {
    await this.button("Curves").click();
    await this.page.getByRole("dialog").getByLabel(name).click();
    await this.page.keyboard.press("Escape");
    await this.settled();
  }

  canvas = (name) => this.plot(name).locator("canvas");

  /** Whether all of an element is on the screen, with nothing on top of it. */
  async expectOnView(locator) {
    await expect(locator).toBeInViewport({ ratio: 0.99 });
    const isCovered = (element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      return [top + 3, bottom - 3].some(
        (y) => !element.parentElement.contains(document.elementFromPoint((left + right) / 2, y)),
      );
    };
    expect(await locator.evaluate(isCovered), `${locator} at ${this.page.url()}`).toBe(false);
  }

  async expectAccessible() {
    await this.settled();
    const { violations } = await new AxeBuilder({ page: this.page }).analyze();
    expect(
      violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`)),
      this.page.url(),
    ).toEqual([]);
  }

  async type(symbol, text) {
    await this.field(symbol).fill(text);
    await this.field(symbol).press("Enter");
    await this.settled();
  }

  async pixels(name) {
    await this.settled();
    return this.plot(name)
      .locator("canvas")
      .evaluate((canvas) => canvas.toDataURL());
  }

  /** How many pixels of a plot have about this colour. */
  async count(name, colour) {
    await this.settled();
    return this.plot(name)
      .locator("canvas")
      .evaluate((canvas, colour) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        let count = 0;
        for (let at = 0; at < data.length; at += 4)
          count += colour.every((part, k) => Math.abs(data[at + k] - part) < 25);
        return count;
      }, colour);
  }

  async download(label) {
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.button(label).click(),
    ]);
    return Buffer.concat(await (await download.createReadStream()).toArray());
  }
}

export const INK = {
  red: [209, 48, 31],
  blue: [10, 98, 184],
  green: [0, 133, 95],
  purple: [168, 72, 143],
  orange: [184, 116, 0],
  guaranteed: [140, 200, 183],
  pinned: [187, 191, 198],
  rival: [216, 179, 115],
};

export const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await serve("dist", { base: "/course/explorer/" });
      await use(server.url);
      server.close();
    },
    { scope: "worker" },
  ],
  explorer: async ({ page, site }, use) => {
    const explorer = new Explorer(page, site);
    const note = (problem) => explorer.problems.push(problem);
    page.on("console", (message) => message.type() === "error" && note(message.text()));
    page.on("pageerror", (error) => note(error.stack));
    page.on(
      "request",
      (request) =>
        /^http/.test(request.url()) && !request.url().startsWith(site) && note(request.url()),
    );
    await use(explorer);
    expect(explorer.problems).toEqual([]);
  },
});

/** Declares some tests once for each of a laptop, a projector, and a phone held either way. */
export function onEveryScreen(declare) {
  for (const [width, height] of [
    [1366, 768],
    [1280, 720],
    [390, 780],
    [780, 390],
  ]) {
    const isPhone = width < 800;
    test.describe(`${width}×${height}`, () => {
      test.use({ viewport: { width, height }, hasTouch: isPhone, isMobile: isPhone });
      declare({ width, isPhone });
    });
  }
}
