// Measuring along lines, in pixels.
import { vertical, within } from "./geometry.js";

/** @typedef {{x: number, y: number, dx: number, dy: number}} Place A point and a direction. */

/**
 * Walk the visible part of each piece of a line in steps of about `step` pixels.
 * @param {Shape} shape
 * @param {Geometry} geometry
 * @param {number} step
 * @returns {Place[][]}
 */
export function walk({ px, py, style }, geometry, step) {
  const yScale = vertical(geometry, style);
  const limit = geometry.width + geometry.height;
  /** @type {Place[][]} */
  const pieces = [[]];
  let ahead = 0;
  for (let index = 1; index < px.length; index++) {
    const [dx, dy] = [px[index] - px[index - 1], py[index] - py[index - 1]];
    const length = Math.sqrt(dx * dx + dy * dy);
    if (Number.isNaN(px[index])) pieces.push([]);
    if (!(length > 0)) continue;
    for (; ahead < Math.min(length, limit); ahead += step) {
      const x = px[index - 1] + (dx * ahead) / length;
      const y = py[index - 1] + (dy * ahead) / length;
      if (within(geometry.x, x) && within(yScale, y)) {
        pieces[pieces.length - 1].push({ x, y, dx: dx / length, dy: dy / length });
      }
    }
    ahead = Math.max(ahead - length, 0);
  }
  return pieces.filter((piece) => piece.length);
}

/**
 * The place at a fraction of a walk.
 * @param {Place[]} places
 * @param {number} fraction
 */
export const along = (places, fraction) => places[Math.round(fraction * (places.length - 1))];
