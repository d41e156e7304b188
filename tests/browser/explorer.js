// The built site under a sub-path. Every test fails on a console error or a request to another host.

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
  settled() {
    return this.page.waitForFunction(() => {
      const views = [...document.querySelectorAll("[data-state]")].filter((view) =>
        view.checkVisibility(),
      );
      return views.length > 0 && views.every((view) => view.dataset.state !== "busy");
    });
  }

  plot = (name) => this.page.locator(`[data-plot=${name}]`);
  summary = (name) => this.plot(name).locator(".summary");
  button = (name) => this.page.getByRole("button", { name, exact: typeof name === "string" });
  slider = (symbol) => this.page.getByRole("slider", { name: new RegExp(`^${symbol}`) });
  field = (symbol) => this.page.getByRole("textbox", { name: `${symbol} value`, exact: true });
  tab = (name) => this.page.getByRole("tab", { name });
  alert = (text) => this.page.getByRole("alert").filter({ hasText: text });
  address = () => Object.fromEntries(new URL(this.page.url()).searchParams);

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
  sky: [43, 147, 196],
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
