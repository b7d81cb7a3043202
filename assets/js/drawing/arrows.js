// Arrowheads, which need pixels to keep their size and angle.
import { within, zoom } from "./geometry.js";
import { along } from "./paths.js";

/** @typedef {import("./paths.js").Place} Place */

const FIELD_SPACING = 27;
const SHORTEST_LINE = 12;

/**
 * Places for arrows on each piece of a walked line that is long enough to carry one.
 * @param {Place[][]} pieces
 * @param {number[]} fractions
 */
export const arrowsAlong = (pieces, fractions) =>
  pieces
    .filter((piece) => piece.length > SHORTEST_LINE)
    .flatMap((piece) => fractions.map((fraction) => along(piece, fraction)));

/**
 * Places for the arrows of a direction field, thinned so that none crowds another.
 * @param {Numbers[]} field The x, y, dx and dy of each.
 * @param {Geometry} geometry
 */
export function fieldArrows([xs, ys, dxs, dys], geometry) {
  /** @type {Place[]} */
  const places = [];
  const spacing = FIELD_SPACING * zoom(geometry);
  const floor = geometry.y.pixel(0) - spacing / 3;
  for (let index = 0; index < xs.length; index++) {
    const [x, y] = [geometry.x.pixel(xs[index]), geometry.y.pixel(ys[index])];
    const crowded = places.some((other) => Math.hypot(other.x - x, other.y - y) < spacing);
    if (crowded || y > floor || !within(geometry.x, x - spacing / 2)) continue;
    const instant = 1e-4 / Math.hypot(dxs[index] / xs[index], dys[index] / ys[index]);
    const dx = geometry.x.pixel(xs[index] + dxs[index] * instant) - x;
    const dy = geometry.y.pixel(ys[index] + dys[index] * instant) - y;
    const length = Math.hypot(dx, dy);
    if (length > 0) places.push({ x, y, dx: dx / length, dy: dy / length });
  }
  return places;
}

/**
 * The outline of an arrow at each place, as one line with gaps, in shares and days.
 * @param {Place[]} places
 * @param {Style} style
 * @param {Geometry} geometry
 */
export function arrowOutlines(places, style, geometry) {
  const size = (style.size ?? 5) * zoom(geometry);
  const head = [[-0.5, 0.55], [0.5, 0], [-0.5, -0.55]]; // prettier-ignore
  const outline = style.on ? head : [...head, [0.5, 0], [-2, 0]];
  /** @type {number[][]} */
  const [xs, ys] = [[], []];
  for (const { x, y, dx, dy } of places) {
    for (const [ahead, aside] of outline) {
      xs.push(geometry.x.value(x + size * (ahead * dx - aside * dy)));
      ys.push(geometry.y.value(y + size * (ahead * dy + aside * dx)));
    }
    xs.push(NaN);
    ys.push(NaN);
  }
  return [xs, ys];
}
