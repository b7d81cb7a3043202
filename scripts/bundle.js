// Build the files that are served, assets/*.min.*, for the oldest supported browsers:
// `npm run bundle`. One request in place of forty is what lets a whole class open the page at
// once. Each file opens with a digest of the sources, and a test fails if that is out of date.
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { transform } from "lightningcss";
import { engines, inWords, targets } from "./floor.js";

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
  ...["package.json", "scripts/bundle.js", "scripts/floor.js"],
];
const digest = createHash("sha256").update(sources.map(read).join("")).digest("hex");
const banner = `/* Made by \`npm run bundle\` from sources at ${digest} */`;

const script = { bundle: true, minify: true, banner: { js: banner } };

buildSync({
  ...script,
  entryPoints: ["assets/js/main.js"],
  outfile: "assets/lab.min.js",
  format: "esm",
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

const { code, warnings } = transform({
  filename: "lab.css",
  code: Buffer.from(sheets.map(read).join("")),
  minify: true,
  targets,
  // The built sheet lies one folder above its sources.
  visitor: { Url: (link) => ({ ...link, url: link.url.replace(/^\.\.\//, "") }) },
});
if (warnings.length) throw new Error(warnings.map(({ message }) => message).join("\n"));
writeFileSync("assets/lab.min.css", `${banner}\n${code}\n`);
