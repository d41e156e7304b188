import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "../scripts/setup/browsers.js";

export default defineConfig({
  outputDir: "../test-results",
  timeout: 120_000,
  expect: { timeout: 20_000 },
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  reporter: "list",
  use: { launchOptions: chromiumOptions(), viewport: { width: 1366, height: 768 } },
});
