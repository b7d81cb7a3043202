// A label's words: how much room they take, and what is left of them where there is less.

/** The part of a label that can stand alone: a clause, or the name before a value. */
const GIST = /^(?:ℛₑ = 1|threshold|unstable|peak)(?= )|^.+?(?=[,:] | \()/;

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);

/** @type {Map<string, number>} */
const widths = new Map();
document.fonts.addEventListener("loadingdone", () => widths.clear());

/**
 * @param {string} text
 * @param {boolean} bold
 * @param {Geometry} geometry
 */
export function extent(text, bold, { fontSize, fontFamily }) {
  // The digits are all as wide, so a number that changes in a drag need not be measured again.
  const key = `${bold} ${fontSize} ${text.replace(/\d/g, "0")}`;
  if (widths.size > 2000) widths.clear();
  let width = widths.get(key);
  if (width === undefined) {
    ruler.font = `${bold ? 600 : 400} ${fontSize}px ${fontFamily}`;
    widths.set(key, (width = ruler.measureText(text).width));
  }
  return { halfWidth: width / 2, halfHeight: fontSize * 0.46 };
}

/**
 * @param {Label} label
 * @param {Style} style
 * @returns {string | undefined} Fewer words for the same thing. A pin's name is never cut.
 */
export function shorter({ text, role }, { name }) {
  if (role.startsWith("pin")) return undefined;
  return name && text.endsWith(` ${name}`) ? name : GIST.exec(text)?.[0];
}
