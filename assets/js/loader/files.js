// Loads again each script, style sheet or font that did not arrive.
import { hit, miss } from "./release.js";

/** @typedef {HTMLScriptElement | HTMLLinkElement} Tag */

const SLOW = "Still loading. The server is not answering, and this page will keep trying.";

/** @type {WeakMap<EventTarget, boolean>} */
const outcomes = new WeakMap();
let tries = 0;

/** Note how each file fares. This must run before the first of their tags. */
export function watchFiles() {
  for (const type of ["load", "error"]) {
    const note = (/** @type {Event} */ { target }) =>
      target && outcomes.set(target, type === "load");
    document.addEventListener(type, note, true);
  }
}

/**
 * @param {Tag} tag
 * @returns {Promise<boolean>}
 */
function arrived(tag) {
  return new Promise((resolve) => {
    if (outcomes.has(tag)) resolve(outcomes.get(tag) === true);
    tag.addEventListener("load", () => resolve(true));
    tag.addEventListener("error", () => resolve(false));
  });
}

/**
 * Put a copy of a tag in its place, until one loads.
 * @param {Tag} tag
 */
async function loadAgain(tag) {
  const name = tag instanceof HTMLScriptElement ? "src" : "href";
  let address = tag.getAttribute(name) ?? "";
  for (let failed = !outcomes.get(tag); ; failed = true) {
    if (failed) {
      const waiting = !(await miss()) && document.querySelector("._dash-loading");
      if (waiting) waiting.textContent = SLOW;
      // A browser remembers that a module has failed, by its address.
      address = `${address.split("?")[0]}?try=${++tries}`;
    }
    const copy = /** @type {Tag} */ (document.createElement(tag.localName));
    for (const { name: key, value } of tag.attributes) copy.setAttribute(key, value);
    copy.setAttribute(name, address);
    tag.after(copy);
    const loaded = await arrived(copy);
    (loaded ? tag : copy).remove();
    if (loaded) return hit();
  }
}

/**
 * Wait for files of which each needs those before it. After one that failed, all are run again.
 * @param {Tag[]} tags
 */
export async function loadInOrder(...tags) {
  let broken = false;
  for (const tag of tags) {
    if (!(await arrived(tag))) broken = true;
    if (broken) await loadAgain(tag);
  }
}

/** Fetch each font of the style sheet that fails to load, whenever it is first needed. */
export function mendFonts() {
  const sheet = /** @type {HTMLLinkElement} */ (document.querySelector("link[rel=stylesheet]"));
  const fonts = [...(sheet.sheet?.cssRules ?? [])].filter(
    (rule) => rule instanceof CSSFontFaceRule,
  );
  // The browser lists the faces in the order of their rules.
  [...document.fonts].slice(0, fonts.length).forEach((face, index) => {
    const mend = async () => {
      const [, path] = /url\("?([^")]+)/.exec(fonts[index].cssText) ?? [];
      const response = await fetch(`${new URL(path, sheet.href)}?try=${++tries}`);
      const { family, style, weight, unicodeRange } = face;
      const bytes = await response.arrayBuffer();
      const copy = new FontFace(family.replaceAll('"', ""), bytes, { style, weight, unicodeRange });
      document.fonts.add(await copy.load());
    };
    // If that fails too, the system's own font will do.
    face.loaded.catch(mend).catch(() => {});
  });
}
