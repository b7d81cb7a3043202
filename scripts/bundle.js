// Build the files that are served, assets/*.min.*, for the oldest supported browsers:
// `npm run bundle`. One request in place of forty is what lets a whole class open the page at
// once. Each file opens with a digest of the sources, and a test fails if that is out of date.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { engines, inWords } from "./floor.js";
import { lower } from "./styles.js";

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8").replaceAll("\r", "");

/**
 * Every such file in a folder and below it, in the order of their paths.
 * @param {string} folder
 * @param {string} extension
 */
const filesIn = (folder, extension) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension))
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`)
    .sort();

const sheets = filesIn("assets/css", ".css");
const sources = [
  ...filesIn("assets/js", ".js"),
  ...sheets,
  ...["package.json", "scripts/bundle.js", "scripts/floor.js", "scripts/styles.js"],
];
const digest = createHash("sha256").update(sources.map(read).join("")).digest("hex");
const banner = `/* Made by \`npm run bundle\` from sources at ${digest} */`;

const styles = lower(sheets.map(read).join(""));
const script = { bundle: true, minify: true, banner: { js: banner } };

buildSync({
  ...script,
  stdin: {
    contents: 'import "./compat/polyfills.js"; import "./main.js";',
    resolveDir: "assets/js",
  },
  outfile: "assets/lab.min.js",
  format: "esm",
  target: engines,
  define: { PANE_WIDTHS: JSON.stringify(styles.paneWidths) },
  // Or the licences in assets/vendor would be repeated.
  legalComments: "none",
  // node_modules may be a link, which must not change what is built.
  preserveSymlinks: true,
});

buildSync({
  ...script,
  entryPoints: ["assets/js/loader/main.js"],
  outfile: "assets/loader.min.js",
  format: "iife",
  target: engines,
});

buildSync({
  ...script,
  entryPoints: ["assets/js/compat/browser-check.js"],
  outfile: "assets/browser-check.min.js",
  format: "iife",
  target: "es5",
  define: { OLDEST_BROWSERS: JSON.stringify(inWords) },
});

writeFileSync("assets/lab.min.css", `${banner}\n${styles.code}\n`);
