// Join assets/js into the one file that is served: `npm run bundle`. One request in place of
// forty is what lets a whole class open the page at once. A test fails if it is out of date.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { buildSync } from "esbuild";

const digest = createHash("sha256");
for (const name of readdirSync("assets/js")
  .filter((file) => file.endsWith(".js"))
  .sort()) {
  digest.update(readFileSync(`assets/js/${name}`, "utf8").replaceAll("\r", ""));
}

buildSync({
  entryPoints: ["assets/js/main.js"],
  outfile: "assets/lab.min.js",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2023",
  banner: { js: `// Made by \`npm run bundle\` from assets/js at ${digest.digest("hex")}` },
});
