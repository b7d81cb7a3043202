// The ranges that a zoom puts in the link. `Ranges` in layouts/options/kinds.py checks them.

/** Of a range's high end. It is a little wider than the server's limit, to allow for rounding. */
const NARROWEST = 2e-5;
const LEAST = 1e-29;

/** @param {string} text The ends of its ranges in pairs, or none if it is a word. */
export function rangesIn(text) {
  const ends = text.includes(":") ? text.split(":").map(Number) : [];
  return ends.flatMap((low, index) => (index % 2 ? [] : [[low, ends[index + 1]]]));
}

/**
 * A range with round ends, moved as far as it takes to lie between 0 and `most`.
 * @param {number[]} range
 * @param {number} most
 */
export function fitted([low, high], most) {
  const width = Math.min(Math.max(high - low, NARROWEST * high, LEAST), most);
  const first = Math.min(Math.max((low + high - width) / 2, 0), most - width);
  const step = 10 ** Math.floor(Math.log10(width / 50));
  const round = (/** @type {number} */ end) =>
    end >= most - step / 2 ? most : Number((Math.round(end / step) * step).toPrecision(12));
  return [round(first), round(first + width)];
}

/**
 * A range made `factor` times as wide, around a value that stays where it is on screen.
 * @param {number[]} range
 * @param {number} factor
 * @param {number | undefined} anchor The middle is used if this is out of sight.
 */
export function scaled([low, high], factor, anchor = NaN) {
  const still = anchor >= low && anchor <= high ? anchor : (low + high) / 2;
  return [low, high].map((end) => still + factor * (end - still));
}

/**
 * @param {number[]} range
 * @param {number} part Of its width.
 */
export const shifted = ([low, high], part) => [low, high].map((end) => end + part * (high - low));
