// Which of the oldest supported browsers lack a feature, by MDN's compatibility data.
import { createRequire } from "node:module";
import { oldest } from "./floor.js";

/** @type {any} */
export const data = createRequire(import.meta.url)("@mdn/browser-compat-data");

/** @param {string} version Such as "15.4" or "≤37". It is NaN for "preview". */
const rank = (version) => {
  const [major, minor = 0] = version.replace("≤", "").split(".").map(Number);
  return major * 100 + minor;
};

/**
 * @param {any} feature An entry of the data, if there is one.
 * @param {string[]} [prefixes] Those under which the feature is also written.
 * @returns {string} Such as "safari 15.4, firefox 102", and empty when all have it.
 */
export function lacking(feature, prefixes = []) {
  if (!feature?.__compat) return "";
  return Object.entries(oldest)
    .filter(([browser, version]) =>
      [feature.__compat.support[browser.replace("ios_saf", "safari_ios")] ?? []]
        .flat()
        .every(
          ({ version_added: added, version_removed: removed, flags, prefix, alternative_name }) =>
            !(added && rank(added) <= rank(version)) ||
            (removed && rank(removed) <= rank(version)) ||
            flags ||
            alternative_name ||
            (prefix && !prefixes.includes(prefix)),
        ),
    )
    .map((pair) => pair.join(" "))
    .join(", ");
}
