// Bundles the scripts into ui/static, with the licences of the libraries among them.

import { buildSync } from "esbuild";
import { copyFileSync } from "node:fs";

const [SOURCE, STATIC] = ["relcore/ui/js", "relcore/ui/static"];
const BUNDLES = { page: "page", front: "front", grid: "ag-grid", charts: "charts" };
const COPIES = {
  "formulas.js": "mathjax/es5/tex-svg-full.js",
  "AG-GRID-LICENSE.txt": "ag-grid-community/LICENSE.txt",
  "MATHJAX-LICENSE.txt": "mathjax/LICENSE",
  "PLOTLY-LICENSE.txt": "plotly.js-cartesian-dist-min/LICENSE",
};

buildSync({
  entryPoints: Object.entries(BUNDLES).map(([out, name]) => ({ in: `${SOURCE}/${name}.js`, out })),
  outdir: STATIC,
  bundle: true,
  minify: true,
  format: "esm",
});
for (const [name, file] of Object.entries(COPIES))
  copyFileSync(`node_modules/${file}`, `${STATIC}/${name}`);
