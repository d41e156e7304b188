// Stands in index.html itself, after the main script, for when the page's files do not load. A cached
// index.html names those of an earlier deployment, which are gone. Reloading fetches the new one.

import browsers from "#browsers";
import { turnToSingleFile } from "./single-file.js";

const root = document.documentElement;
const hasLoaded = "started" in root.dataset && getComputedStyle(root).getPropertyValue("--gap");
if (!hasLoaded && !turnToSingleFile()) {
  const [visit] = /** @type {PerformanceNavigationTiming[]} */ (
    performance.getEntriesByType("navigation")
  );
  const notice = /** @type {HTMLElement} */ (document.getElementById("notice"));
  notice.textContent = `The page's files did not load. The site may just have been updated: reload in a few minutes. It needs at least ${browsers}.`;
  notice.parentElement?.classList.add("shown");
  if (visit?.type === "navigate") location.reload();
}
