// Rewrites modern CSS for the oldest supported browsers. Lightning CSS does nesting, light-dark(),
// ranges and prefixes. Two things that it leaves are done here: `dvh` and container queries.
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { clone, generate, parse, walk } from "css-tree";
import { transform } from "lightningcss";
import { targets } from "./floor.js";

/** The only container query that assets/js/compat/pane-width.js can stand in for. */
export const PANE_QUERY = /^pane\s*\(width\s*<\s*([\d.]+)rem\)$/;

/** The units of a phone's changing viewport. */
export const VIEWPORT_UNIT = /^[dsl](vh|vw)$/;

/** @param {any} tree Put a declaration in plain `vh` before each in `dvh` or `svh`. */
function addPlainViewports(tree) {
  walk(tree, {
    visit: "Declaration",
    enter(declaration, item, list) {
      const plain = clone(declaration);
      walk(plain, (node) => {
        if (node.type === "Dimension") node.unit = node.unit.replace(VIEWPORT_UNIT, "$1");
      });
      if (list && generate(plain) !== generate(declaration)) list.insertData(plain, item);
    },
  });
}

/**
 * Give each container query a twin, of the same specificity, that asks an attribute instead.
 * @param {any} tree
 * @returns {number[]} The widths asked about.
 */
function addPaneTwins(tree) {
  const widths = new Set();
  walk(tree, {
    visit: "Atrule",
    leave(query, item, list) {
      const [, width] =
        (query.name === "container" && generate(query.prelude).match(PANE_QUERY)) || [];
      if (!width) return;
      widths.add(Number(width));
      const twin = clone(query.block);
      walk(twin, {
        visit: "Rule",
        enter(rule) {
          const selectors = rule.prelude.children
            .toArray()
            .map((selector) => `${generate(selector)}:where([data-narrower~="${width}"] *)`);
          rule.prelude = parse(selectors.join(), { context: "selectorList" });
        },
      });
      list.insertList(twin.children, item);
    },
  });
  return [...widths];
}

/**
 * The built sheet lies one folder above its sources. It holds its icons itself, since a page
 * cannot tell that one has failed to arrive.
 * @param {string} url
 */
function builtAddress(url) {
  const path = url.replace(/^\.\.\//, "");
  if (!path.endsWith(".svg")) return path;
  return `data:image/svg+xml,${encodeURIComponent(readFileSync(`assets/${path}`, "utf8").trim())}`;
}

/**
 * @param {string} source A sheet of assets/css.
 * @returns {{code: string, paneWidths: number[]}}
 */
export function lower(source) {
  const { code, warnings } = transform({
    filename: "lab.css",
    code: Buffer.from(source),
    minify: true,
    targets,
    visitor: { Url: (link) => ({ ...link, url: builtAddress(link.url) }) },
  });
  if (warnings.length) throw new Error(warnings.map(({ message }) => message).join("\n"));
  const tree = parse(code.toString());
  addPlainViewports(tree);
  const paneWidths = addPaneTwins(tree);
  return { code: generate(tree), paneWidths };
}
