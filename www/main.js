// Data flows one way: controls change the state, workers turn it into results, and views show them.

import browsers from "#browsers";
import { loadCore } from "./core/module.js";
import { startComputing } from "./core/results.js";
import { mountCursor } from "./plots/cursor.js";
import { mountMap } from "./plots/map.js";
import { mountPlots } from "./plots/plot.js";
import { mountPrinting } from "./plots/print.js";
import { mountStability } from "./plots/stability.js";
import { mountStage } from "./plots/stage.js";
import { mountZoom } from "./plots/zoom.js";
import { turnToSingleFile } from "./single-file.js";
import { followAddress } from "./state/address.js";
import { notice } from "./state/store.js";
import { mountAppearance, mountNotice } from "./ui/appearance.js";
import { mountCompare } from "./ui/compare.js";
import { mountControls } from "./ui/controls.js";
import { mountDock } from "./ui/dock.js";
import { byId, messageOf } from "./ui/dom.js";
import { mountEditor } from "./ui/editor.js";
import { mountEmbed } from "./ui/embed.js";
import { mountExport } from "./ui/export.js";
import { mountFormula } from "./ui/formula.js";
import { mountLesson } from "./ui/lesson.js";
import { mountMenus } from "./ui/menus.js";
import { mountRules } from "./ui/rules.js";
import { mountScheme } from "./ui/scheme.js";
import { mountShare } from "./ui/share.js";
import { mountTable } from "./ui/table.js";
import { mountTabs } from "./ui/tabs.js";
import { mountVerdict } from "./ui/verdict.js";

async function start() {
  await loadCore(/** @type {HTMLLinkElement} */ (byId("wasm")).href);
  followAddress();
  mountAppearance();
  mountEmbed();
  // These come early, so that solving and drawing start before anything else changes the page.
  const plots = mountPlots();
  startComputing();
  mountCursor([plots.global, plots.local, plots.solution]);
  mountZoom([plots.global, plots.local, plots.solution, plots.contributions]);
  mountMap(plots.map);
  mountStability(plots);
  mountControls();
  mountRules();
  mountFormula();
  mountScheme();
  mountEditor();
  mountDock();
  mountCompare();
  mountVerdict();
  mountTabs();
  mountTable();
  mountMenus();
  mountLesson();
  mountStage(plots);
  mountPrinting(Object.values(plots));
  mountShare();
  mountExport();
}

document.documentElement.dataset.started = "";
mountNotice();
start().catch((error) => {
  if (error instanceof TypeError && turnToSingleFile()) return;
  const isUnfit = !globalThis.WebAssembly || error instanceof WebAssembly.CompileError;
  const advice = isUnfit
    ? `The page needs WebAssembly switched on, and at least ${browsers}.`
    : "The connection may be down, or the site just updated: reload the page.";
  byId("verdict").textContent = "The solver did not load.";
  notice.set(`The WebAssembly solver could not be loaded (${messageOf(error)}). ${advice}`);
});
