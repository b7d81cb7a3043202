// The places that a label could take, best first. Their numbering is steady between frames.
import { vertical, within, zoom } from "../geometry.js";
import { along } from "../paths.js";

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{halfWidth: number, halfHeight: number}} Size
 * @typedef {Point & {anchor: Point}} Place A label's centre, and the spot that it names.
 * @typedef {object} Places
 * @property {number} count
 * @property {number} step What it costs to go one further down the list.
 * @property {(index: number, size: Size) => Place | undefined} at
 */

const SIDES = [[0, -1], [1, -1], [-1, -1], [1, 0], [-1, 0], [0, 1], [1, 1], [-1, 1]]; // prettier-ignore
/** Sixteen directions, of which the diagonals come first: they look least like an axis. */
const BEARINGS = [2, 6, 1, 7, 3, 5, 14, 10, 15, 9, 13, 11, 4, 0, 8, 12].map((sixteenths) => [
  Math.cos((sixteenths * Math.PI) / 8),
  -Math.sin((sixteenths * Math.PI) / 8),
]);
const SHIFTS = [0, 0.05, 0.1, 0.15, 0.2, 0.27, 0.35, 0.43, 0.5, 0.6, 0.7, 0.8].flatMap((shift) =>
  shift ? [shift, -shift] : [0],
);
/** In pixels, from a point or a line to the edge of its label. */
const GAPS = {
  point: [9, 13],
  note: [6, 14, 26],
  line: [6, 10],
  leader: [22, 34, 50, 70, 95, 130],
};

/** @type {Places} */
const NOWHERE = { count: 0, step: 0, at: () => undefined };

/**
 * Every direction around every anchor, at each gap in turn.
 * @param {(Point | undefined)[]} anchors
 * @param {number[][]} directions
 * @param {number[]} gaps
 * @param {number} step
 * @returns {Places}
 */
const around = (anchors, directions, gaps, step) => ({
  count: anchors.length * directions.length * gaps.length,
  step,
  at(index, { halfWidth, halfHeight }) {
    const [dx, dy] = directions[index % directions.length];
    const ring = Math.floor(index / directions.length);
    const anchor = anchors[ring % anchors.length];
    const gap = gaps[Math.floor(ring / anchors.length)] / (Math.hypot(dx, dy) || 1);
    /** @type {(toward: number, half: number) => number} */
    const offset = (toward, half) => toward * gap + Math.sign(Math.round(toward * 9)) * half;
    return (
      anchor && {
        x: anchor.x + offset(dx, halfWidth),
        y: anchor.y + offset(dy, halfHeight),
        anchor,
      }
    );
  },
});

/**
 * The middles of the gap between two lines, widest first.
 * @param {Point[]} upper
 * @param {Point[]} lower
 */
function middles(upper, lower) {
  const found = [];
  for (let index = 0, under = 0; index < upper.length; index += 3) {
    const { x, y } = upper[index];
    while (under < lower.length && lower[under].x < x) under++;
    const height = (lower[under]?.y ?? y) - y;
    if (height > 4) found.push({ x, y: y + height / 2, height });
  }
  return found.sort((a, b) => b.height - a.height);
}

/**
 * @param {Label} label
 * @param {import("../labels.js").Surroundings} surroundings
 * @returns {{beside: Places, away: Places}} Those away from the mark need a leader line.
 */
export function placesFor(label, { styles, walks, geometry }) {
  const style = styles[label.role];
  const scaled = (/** @type {number[]} */ gaps) => gaps.map((gap) => gap * zoom(geometry));
  const sides = SIDES.filter(([dx]) => !(label.tight && dx)).map(([dx, dy]) => [
    dx,
    label.below ? -dy : dy,
  ]);
  if (label.at) {
    const yScale = vertical(geometry, style);
    const x = Math.min(geometry.x.pixel(label.at[0]), label.beyond ? geometry.x.end : Infinity);
    const point = { x, y: yScale.pixel(label.at[1]) };
    if (!within(geometry.x, x) || !within(yScale, point.y))
      return { beside: NOWHERE, away: NOWHERE };
    const gaps = scaled(style.kind === "point" ? GAPS.point : GAPS.note);
    return {
      beside: around([point], label.centred ? [[0, 0], ...sides] : sides, gaps, 2.5),
      away: around([point], BEARINGS, scaled(GAPS.leader), 0.8),
    };
  }
  if (label.between) {
    const [upper, lower] = label.between.map((role) => walks.get(role)?.[0] ?? []);
    const anchors = middles(upper, lower);
    return {
      beside: around(anchors, [[0, 0]], [0], 0.5),
      away: around(anchors.slice(0, 3), BEARINGS, scaled(GAPS.leader.slice(0, 3)), 0.3),
    };
  }
  const pieces = walks.get(label.role) ?? [];
  const path = pieces.length === 1 ? pieces[0] : pieces.flat();
  const anchors = SHIFTS.map((shift) => along(path, (label.along ?? 0) + shift));
  return {
    beside: around(anchors, sides, scaled(GAPS.line), 4 / sides.length),
    away: around(anchors, SIDES, scaled(GAPS.leader.slice(0, 3)), 0.15),
  };
}
