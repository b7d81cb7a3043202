// ESLint rules that refuse whatever the oldest supported browsers lack and no polyfill supplies.
// The lists come from MDN's data, so they follow the browserslist. esbuild rewrites new syntax.
import { REFLECTED } from "../assets/js/compat/aria.js";
import { data, lacking } from "./support.js";

/** What assets/js/compat/polyfills.js supplies. */
const POLYFILLED = new Set([
  ...["findLast", "findLastIndex", "toReversed", "toSorted", "toSpliced", "with"],
  ...["popover", "showPopover", "hidePopover", "togglePopover"],
  ...["AbortSignal.timeout", "checkVisibility", "inert", ...REFLECTED],
]);

/** Names that the page's own objects, or Plotly's, share with some new feature. */
const OUR_OWN = new Set(["when"]);

/** The data marks an API's static members, but not those of the language. */
const isStatic = (/** @type {string} */ owner, /** @type {string} */ key) =>
  key.endsWith("_static") ||
  (owner in data.javascript.builtins &&
    (/^(Object|Promise|Math|JSON|Intl|Reflect|Atomics|Symbol)$/.test(owner) ||
      /^(from|is[A-Z]|groupBy|escape)/.test(key)));

const why = (/** @type {string} */ browsers) => `It is missing from ${browsers}.`;
const owners = Object.entries({ ...data.api, ...data.javascript.builtins });

const globals = [...owners, ...Object.entries(data.api.Window)]
  .filter(([name, feature]) => lacking(feature) && !name.includes("_"))
  .map(([name, feature]) => ({ name, message: why(lacking(feature)) }));

/** @type {{object: string, property: string, message: string}[]} */
const statics = [];
/** @type {Map<string, string>} ESLint knows no types, so a name passes if any class has it. */
const members = new Map();
for (const [object, owner] of owners.filter(([, owner]) => !lacking(owner))) {
  for (const [key, feature] of Object.entries(owner)) {
    const [property, browsers] = [key.replace(/_static$/, ""), lacking(feature)];
    if (property.includes("_")) continue;
    const holder = { Navigator: "navigator", Document: "document", Window: "window" }[object];
    if (browsers && (holder || isStatic(object, key))) {
      statics.push({ object: holder ?? object, property, message: why(browsers) });
    } else if (members.get(property) !== "") members.set(property, browsers);
  }
}

const { regular_expressions: patterns, builtins } = data.javascript;
const HELPERS = "map|filter|flatMap|reduce|forEach|some|every|find|take|drop|toArray";
const ITERATOR =
  "[object.callee.property.name=/^(keys|values|entries|matchAll)$/]" +
  ':not([object.callee.object.name="Object"])';
/** @type {[string, any][]} What has no name of its own to look for. */
const SHAPES = [
  ["Literal[regex.pattern=/\\(\\?<[=!]/]", patterns.lookbehind_assertion],
  ['[callee.name="RegExp"] > Literal[value=/\\(\\?<[=!]/]', patterns.lookbehind_assertion],
  ["Literal[regex.pattern=/\\(\\?[ims-]+:/]", patterns.modifier],
  ["Literal[regex.flags=/v/]", builtins.RegExp.unicodeSets],
  [`MemberExpression[property.name=/^(${HELPERS})$/]${ITERATOR}`, builtins.Iterator.map],
  [
    ":matches(Literal[value=/:has\\(/], TemplateElement[value.raw=/:has\\(/])",
    data.css.selectors.has,
  ],
];

export const tooNew = {
  "no-restricted-globals": ["error", ...new Map(globals.map((one) => [one.name, one])).values()],
  "no-restricted-properties": [
    "error",
    ...statics.filter(({ object, property }) => !POLYFILLED.has(`${object}.${property}`)),
    ...[...members]
      .filter(([name, browsers]) => browsers && !POLYFILLED.has(name) && !OUR_OWN.has(name))
      .map(([property, browsers]) => ({ property, message: why(browsers) })),
  ],
  "no-restricted-syntax": [
    "error",
    ...SHAPES.filter(([, feature]) => lacking(feature)).map(([selector, feature]) => ({
      selector,
      message: `This is missing from ${lacking(feature)}.`,
    })),
  ],
};
