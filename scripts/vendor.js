// Refresh assets/vendor and tests/vendor from the versions pinned in package.json: `npm ci && npm run vendor`.
import { cpSync, readdirSync, rmSync } from "node:fs";
import { basename } from "node:path";

const BUNDLES = {
  plotly: ["plotly.js-basic-dist-min", "plotly-basic.min.js"],
  // These three are built into lab.min.js, so only their licences are copied.
  "core-js": ["core-js"],
  "popover-polyfill": ["@oddbird/popover-polyfill"],
  "wicg-inert": ["wicg-inert"],
  "source-sans": [
    "@fontsource-variable/source-sans-3",
    "files/source-sans-3-latin-wght-normal.woff2",
    "files/source-sans-3-greek-wght-normal.woff2",
  ],
  "source-serif": [
    "@fontsource/source-serif-4",
    "files/source-serif-4-latin-400-normal.woff2",
    "files/source-serif-4-greek-400-normal.woff2",
  ],
};

for (const file of ["axe.min.js", "LICENSE"])
  cpSync(`node_modules/axe-core/${file}`, `tests/vendor/axe-core/${file}`);

rmSync("assets/vendor", { recursive: true, force: true });
for (const [folder, [library, ...files]] of Object.entries(BUNDLES)) {
  const licence = readdirSync(`node_modules/${library}`).filter((file) => /^LICENSE/.test(file));
  for (const file of [...files, ...licence]) {
    cpSync(`node_modules/${library}/${file}`, `assets/vendor/${folder}/${basename(file)}`);
  }
}
