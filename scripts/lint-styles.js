// Fails on CSS that, even once built, the oldest supported browsers cannot read.
// `node scripts/lint-styles.js [sheet…]`: by default, every sheet in assets/css.
import { readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import { generate, parse, walk } from "css-tree";
import { lower, PANE_QUERY, VIEWPORT_UNIT } from "./styles.js";
import { data, lacking } from "./support.js";

/** A browser that ignores one of these shows the same page, a little less finished. */
const HARMLESS = new Set([
  ...[
    "cursor",
    "resize",
    "scrollbar-gutter",
    "scrollbar-width",
    "overscroll-behavior",
    "text-wrap",
    "@page",
  ],
  // The twins of the container queries do without these.
  ...["container", "container-type"],
]);

const { properties, selectors, types, "at-rules": atRules } = data.css;

/** Functions by name, from wherever the data files them. */
const functions = Object.assign(
  {},
  ...["image", "gradient", "basic-shape", "easing-function", "color"].map((kind) => types[kind]),
  types,
);

/** @param {string} unit */
function unitFeature(unit) {
  if (unit.startsWith("cq")) return types.length.container_query_length_units;
  if (/^[dsl]v/.test(unit)) return types.length.viewport_percentage_units_dynamic;
  return types.length[unit];
}

/**
 * The feature that a node uses, and its entry in the data.
 * @param {any} node
 * @param {any} declaration The one that the node lies in.
 * @returns {[string, any] | undefined}
 */
function featureOf(node, declaration) {
  switch (node.type) {
    case "Atrule":
      if (node.name === "container" && PANE_QUERY.test(generate(node.prelude))) return;
      return [`@${node.name}`, atRules[node.name]];
    case "Feature":
      return [`(${node.name})`, atRules.media[node.name]];
    case "PseudoClassSelector":
    case "PseudoElementSelector":
      return [`:${node.name}`, node.name.startsWith("-") ? undefined : selectors[node.name]];
    case "Nth":
      return node.selector ? [":nth-child(of)", selectors["nth-child"].of_syntax] : undefined;
    case "Declaration":
      return [node.property, node.property.startsWith("-") ? undefined : properties[node.property]];
    case "Function":
      if (generate(node).startsWith(`${node.name}(from `)) {
        return ["a relative colour", types.color.rgb.relative_syntax];
      }
      return [`${node.name}()`, functions[node.name]];
    case "Identifier":
      if (!declaration || HARMLESS.has(declaration.property)) return;
      return [
        `${declaration.property}: ${node.name}`,
        properties[declaration.property]?.[node.name],
      ];
    case "Dimension":
      // The build's plain `vh` is no help where a variable makes the browser keep the later one.
      if (VIEWPORT_UNIT.test(node.unit) && declaration && !/^--|var\(/.test(generate(declaration)))
        return;
      return [node.unit, unitFeature(node.unit)];
  }
}

/** @param {string} source */
function faults(source) {
  const found = new Set();
  walk(parse(lower(source).code, { parseCustomProperty: true }), function (node) {
    // What stands behind `@supports` has said that it can be done without.
    if (node.type === "Atrule" && node.name === "supports") return walk.skip;
    const [name, feature] = featureOf(node, this.declaration) ?? [];
    const written = this.block?.children.toArray().map(({ property }) => property) ?? [];
    const prefixes = ["-webkit-", "-moz-"].filter((prefix) =>
      written.includes(prefix + this.declaration?.property),
    );
    const browsers = lacking(feature, prefixes);
    if (browsers && !HARMLESS.has(name)) found.add(`${name} is missing from ${browsers}`);
  });
  return [...found];
}

const named = process.argv.slice(2);
const sheets = named.length
  ? named
  : readdirSync("assets/css", { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".css"))
      .map((name) => `assets/css/${name}`);
for (const sheet of sheets) {
  for (const fault of faults(readFileSync(sheet, "utf8"))) {
    console.error(`${sheet}: ${fault}`);
    process.exitCode = 1;
  }
}
