// The page, twice: `dist/index.html` with its files, and one file that holds everything.

import { readFileSync } from "node:fs";
import { build } from "esbuild";
import temml from "temml";
import { analyze, checkScenario, showNumber } from "#core";
import { readContent, scenarioOf } from "./content.js";
import { sha256, write } from "./files.js";
import { NOTICES, section } from "./notices.js";

const SINGLE_FILE = "volterra-explorer.html";
const WASM = "volterra_explorer_bg.wasm";

/** The oldest that have all it needs: wasm SIMD in Safari, MathML in Chrome, and `:has()` in Firefox. */
const OLDEST = { Safari: "16.4", Chrome: "109", Firefox: "121" };

/**
 * @param {Buffer} wasm
 * @param {string} notices
 */
export async function buildSite(wasm, notices) {
  const named = Object.entries(OLDEST).map((pair) => pair.join(" "));
  const browsers = {
    "#browsers": new Intl.ListFormat("en-GB", { type: "disjunction" }).format(named),
  };
  const recover = await bundle("www/recover.js", browsers);
  const worker = await bundle("www/core/worker.js");
  const script = await bundle("www/main.js", {
    ...browsers,
    "#worker-source": worker,
    "#content": forThePage(readContent(checkScenario)),
  });
  const style = await bundle("www/style/index.css");

  // The folder's name changes with its content, so a browser never mixes two deployments.
  const folder = `app/${sha256(script, style, wasm).toString("hex").slice(0, 12)}`;
  for (const [name, content] of Object.entries({
    "main.js": script,
    "style.css": style,
    [WASM]: wasm,
  })) {
    write(`dist/${folder}/${name}`, content);
  }
  const font = readFileSync("www/style/math-font-license.txt", "utf8");
  const licences = `${notices}\n${section("STIX Two Math", font)}`;
  write("dist/font-license.txt", font);
  write(`dist/${NOTICES}`, licences);
  write(
    "dist/index.html",
    page({
      policy: policy(`'self' ${allowed(recover)}`, "'self'", "'self'"),
      style: `<link rel="stylesheet" href="${folder}/style.css">`,
      wasm: `<link id="wasm" rel="preload" as="fetch" crossorigin href="${folder}/${WASM}">`,
      script: `<script src="${folder}/main.js"></script><script>${recover}</script>`,
      download: `<a href="${SINGLE_FILE}" download>Download the explorer as one file, for use offline</a>. <a href="${NOTICES}">Licences</a>.`,
      licences: "",
    }),
  );

  write(
    `dist/${SINGLE_FILE}`,
    page({
      policy: policy(allowed(script), allowed(style), "data:"),
      style: `<style>${style}</style>`,
      wasm: `<link id="wasm" rel="alternate" href="data:application/wasm;base64,${wasm.toString("base64")}">`,
      script: `<script>${script}</script>`,
      download: "",
      licences: `<details class="credit"><summary>Licences</summary><pre>${escaped(licences)}</pre></details>`,
    }),
  );
}

/** @param {string} text */
const allowed = (text) => `'sha256-${sha256(text).toString("base64")}'`;

/** @param {string} text */
const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/**
 * With our constants for the figures, and without the claims, which only the tests read.
 * @param {ReturnType<typeof readContent>} content
 */
function forThePage(content) {
  const constant = (/** @type {string[]} */ ...queries) =>
    showNumber(analyze(scenarioOf(...queries)).maxCoefficient, 4);
  const figures = content.figures.map((figure) => ({
    ...figure,
    ours: constant(figure.show),
    plain: constant(figure.show, "richardson=1"),
  }));
  const lessons = content.lessons.map((lesson) => ({
    ...lesson,
    steps: lesson.steps.map((step) => ({ ...step, claims: undefined })),
  }));
  return { ...content, figures, lessons };
}

/**
 * @param {string} entry
 * @param {Record<string, unknown>} [supplied] Modules that the build makes, by their import names.
 */
async function bundle(entry, supplied = {}) {
  /** @type {import("esbuild").Plugin} */
  const supply = {
    name: "supply",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^#/ }, ({ path }) =>
        path in supplied ? { path, namespace: "supply" } : undefined,
      );
      onLoad({ filter: /./, namespace: "supply" }, ({ path }) => ({
        contents: JSON.stringify(supplied[path]),
        loader: "json",
      }));
    },
  };
  const options = {
    bundle: true,
    minify: true,
    target: [
      ...Object.entries(OLDEST).map((pair) => pair.join("").toLowerCase()),
      `ios${OLDEST.Safari}`,
    ],
    write: false,
    charset: /** @type {const} */ ("utf8"),
  };
  const built = await build({
    ...options,
    entryPoints: [entry],
    loader: { ".woff2": "dataurl" },
    plugins: [supply],
  });
  return built.outputFiles?.[0].text ?? "";
}

/**
 * @param {string} script
 * @param {string} style
 * @param {string} connect
 */
const policy = (script, style, connect) =>
  [
    "default-src 'none'",
    `script-src ${script} 'wasm-unsafe-eval'`,
    `style-src ${style}`,
    `connect-src ${connect}`,
    "worker-src blob:",
    "img-src data:",
    "font-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");

/**
 * `index.html` with its `\(TeX\)` typeset and its `{{slots}}` filled.
 * @param {Record<string, string>} slots
 */
function page(slots) {
  const icon = `data:image/svg+xml,${encodeURIComponent(readFileSync("www/icon.svg", "utf8").trim())}`;
  return readFileSync("index.html", "utf8")
    .replace(/ *<!--.*?-->\n/g, "")
    .replace(/\\\((.+?)\\\)/g, (_, tex) => typeset(tex))
    .replace(/\{\{(\w+)\}\}/g, (_, name) => (name === "icon" ? icon : slots[name]));
}

/** @param {string} tex */
const typeset = (tex) =>
  temml
    .renderToString(tex, { throwOnError: true, wrap: "none" })
    // These need Temml's own style sheet, and the policy forbids inline styles.
    .replace(/ (style|class)="[^"]*"/g, "")
    // The font's prime is raised already.
    .replace(/<msup>(<mi>.<\/mi><mo[^>]*>′<\/mo>)<\/msup>/g, "$1");
