// `dist/pkg/`, the npm package.

import { copyFileSync, readFileSync } from "node:fs";
import { build } from "esbuild";
import schema from "#schema";
import { write } from "./files.js";
import { NOTICES } from "./notices.js";

const FOLDER = "dist/pkg";
const NAME = "volterra_explorer";

/**
 * @param {Uint8Array} wasm
 * @param {string} notices
 */
export async function buildPackage(wasm, notices) {
  await build({
    entryPoints: ["www/package/entry.js"],
    outfile: `${FOLDER}/${NAME}.js`,
    bundle: true,
    format: "esm",
  });
  write(`${FOLDER}/${NAME}_bg.wasm`, wasm);
  const rules = schema.rules.map(({ key }) => `"${key}"`).join(" | ");
  const types = readFileSync("www/package/types.d.ts", "utf8");
  write(`${FOLDER}/${NAME}.d.ts`, types.replace("type Rule = string", `type Rule = ${rules}`));
  write(`${FOLDER}/${NOTICES}`, notices);
  copyFileSync("docs/javascript.md", `${FOLDER}/README.md`);
  for (const licence of ["LICENSE-MIT", "LICENSE-APACHE"])
    copyFileSync(licence, `${FOLDER}/${licence}`);

  // The repository's own manifest points into this folder, for those who install it by git.
  const { name, version, description, license, type, engines, exports } = JSON.parse(
    readFileSync("package.json", "utf8").replaceAll(`./${FOLDER}/`, "./"),
  );
  const { types: typings, default: main } = exports["."];
  const manifest = {
    name,
    version,
    description,
    license,
    type,
    engines,
    main,
    types: typings,
    exports,
  };
  write(`${FOLDER}/package.json`, `${JSON.stringify(manifest, null, 2)}\n`);
}
