// The oldest browsers that the page supports, from the one browserslist in package.json.
import browserslist from "browserslist";
import { browserslistToTargets } from "lightningcss";

/** The floor as Lightning CSS takes it: major, minor and patch in a byte each. */
export const targets = browserslistToTargets(browserslist());

/** @type {Record<string, string>} The floor as versions: `{ safari: "15.4", … }`. */
export const oldest = Object.fromEntries(
  Object.entries(targets).map(([name, packed]) => [
    name,
    [packed >> 16, (packed >> 8) & 255].filter(Boolean).join("."),
  ]),
);

/** The floor as esbuild takes it. */
export const engines = Object.entries(oldest).map(
  ([name, version]) => name.replace("ios_saf", "ios") + version,
);

export const inWords = `Safari ${oldest.safari}, Chrome ${oldest.chrome} or Firefox ${oldest.firefox}`;
