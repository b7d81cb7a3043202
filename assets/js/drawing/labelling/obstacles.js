// What is drawn in a plot, as small discs in a grid, so that those near a label are quickly found.
import { zoom } from "../geometry.js";

/** @typedef {{x: number, y: number, halfWidth: number, halfHeight: number}} Box */

const CELL = 16;
/** The white that a label keeps between itself and any mark, in pixels. */
const CLEARANCE = 1.5;

/** @param {Style} style Whether it is background, which may pass behind a label. */
export const isGuide = (style) => Boolean(style.faint) || style.color === "guide";

/**
 * @param {Box} box
 * @param {number} x
 * @param {number} y
 */
export function distance(box, x, y) {
  const dx = Math.max(Math.abs(x - box.x) - box.halfWidth, 0);
  const dy = Math.max(Math.abs(y - box.y) - box.halfHeight, 0);
  return Math.sqrt(dx * dx + dy * dy);
}

/** @typedef {{x: number, y: number, radius: number, role: string, next?: Disc}} Disc */

export class Obstacles {
  /**
   * @param {import("../labels.js").Surroundings} surroundings
   * @param {boolean} guides Whether to hold the guides, or everything else.
   */
  constructor({ shapes, walks, geometry }, guides) {
    this.columns = Math.ceil(geometry.width / CELL);
    this.rows = Math.ceil(geometry.height / CELL);
    /** @type {(Disc | undefined)[]} The first of a chain in each cell. */
    this.cells = new Array(this.columns * this.rows).fill(undefined);
    this.widest = 0;
    for (const [role, { style, px, py }] of shapes) {
      if (style.kind === "area" || isGuide(style) !== guides) continue;
      const across = style.kind === "point" ? (style.size ?? 8) + 1 : (style.width ?? 1);
      const radius = (across * zoom(geometry)) / 2;
      if (style.kind === "line") {
        for (const piece of walks.get(role) ?? [])
          for (const { x, y } of piece) this.add(x, y, radius, role);
      } else px.forEach((x, index) => this.add(x, py[index], radius, style.on ?? role));
    }
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} radius
   * @param {string} role
   */
  add(x, y, radius, role) {
    const column = Math.floor(x / CELL);
    const row = Math.floor(y / CELL);
    if (!(column >= 0 && column < this.columns && row >= 0 && row < this.rows)) return;
    const cell = row * this.columns + column;
    this.cells[cell] = { x, y, radius, role, next: this.cells[cell] };
    if (radius > this.widest) this.widest = radius;
  }

  /**
   * Whether a disc whose edge is within `reach` of a box passes a test.
   * @param {Box} box
   * @param {number} reach
   * @param {(disc: Disc, gap: number) => unknown} test
   */
  some(box, reach, test) {
    const across = box.halfWidth + reach + this.widest;
    const down = box.halfHeight + reach + this.widest;
    const left = Math.max(Math.floor((box.x - across) / CELL), 0);
    const right = Math.min((box.x + across) / CELL, this.columns - 1);
    const bottom = Math.min((box.y + down) / CELL, this.rows - 1);
    for (let row = Math.max(Math.floor((box.y - down) / CELL), 0); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        for (let disc = this.cells[row * this.columns + column]; disc; disc = disc.next) {
          const gap = distance(box, disc.x, disc.y) - disc.radius;
          if (gap < reach && test(disc, gap)) return true;
        }
      }
    }
    return false;
  }

  /** @param {Box} box */
  touch(box) {
    return this.some(box, CLEARANCE, () => true);
  }

  /** @param {Box} box How many discs lie under it. */
  count(box) {
    let found = 0;
    this.some(box, 0, () => void found++);
    return found;
  }

  /**
   * The marks that come within `reach` of a point.
   * @param {{x: number, y: number}} point
   * @param {number} reach
   */
  rolesAt({ x, y }, reach) {
    /** @type {Set<string>} */
    const roles = new Set();
    this.some({ x, y, halfWidth: 0, halfHeight: 0 }, reach, ({ role }) => void roles.add(role));
    return roles;
  }
}
