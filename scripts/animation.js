// Records the README's animation from the built page: node scripts/animation.js

import { writeFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import gifenc from "gifenc";
import { PNG } from "pngjs";
import { serve } from "./serve.js";
import { chromiumOptions } from "./setup/browsers.js";

const SIZE = { width: 1280, height: 760 };
const STEPS = [5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 19.5, 20, 20.5, 21, 22, 25];

/** The palette's last entry. It stands for a pixel that has not changed, which compresses to nothing. */
const UNCHANGED = 255;

const [browser, server] = await Promise.all([chromium.launch(chromiumOptions()), serve("dist")]);
const page = await browser.newPage({ viewport: SIZE });
const frames = [];
for (const thousandths of STEPS) {
  await page.goto(`${server.url}?h=${thousandths / 1000}&to=1`);
  for (const plot of ["solution", "map"])
    await page.waitForSelector(`[data-plot=${plot}][data-state=current]`);
  frames.push(new Uint8Array(PNG.sync.read(await page.screenshot()).data));
}
server.close();
await browser.close();

const palette = gifenc.quantize(new Uint8Array(Buffer.concat(frames)), UNCHANGED);
const indexed = frames.map((frame) => gifenc.applyPalette(frame, palette));
const gif = gifenc.GIFEncoder();
for (const [index, frame] of indexed.entries()) {
  const changes = frame.map((colour, pixel) =>
    colour === indexed[index - 1]?.[pixel] ? UNCHANGED : colour,
  );
  gif.writeFrame(changes, SIZE.width, SIZE.height, {
    palette: index === 0 ? [...palette, ...Array(256 - palette.length).fill([0, 0, 0])] : undefined,
    delay: index === 0 || index === STEPS.length - 1 ? 1500 : STEPS[index] < 19 ? 130 : 450,
    transparent: index > 0,
    transparentIndex: UNCHANGED,
    dispose: 1,
  });
}
gif.finish();
writeFileSync("docs/breakdown.gif", gif.bytes());
