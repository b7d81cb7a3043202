// The thin lines that tie a label to a mark which it cannot stand beside.
import { vertical } from "../geometry.js";

/**
 * @typedef {import("./places.js").Point} Point
 * @typedef {{style: Style, dots: Point[]}} Leader Its mark's style, and points along it.
 */

const SPACING = 3;

/**
 * Points from the edge of a mark to just short of its label.
 * @param {Point} anchor
 * @param {number} radius The mark's.
 * @param {import("./obstacles.js").Box} box
 * @returns {Point[]}
 */
export function leaderDots(anchor, radius, { x, y, halfWidth, halfHeight }) {
  /** @type {(from: number, centre: number, half: number) => number} */
  const towards = (from, centre, half) =>
    Math.min(Math.max(from, centre - half - 2), centre + half + 2) - from;
  const [dx, dy] = [towards(anchor.x, x, halfWidth), towards(anchor.y, y, halfHeight)];
  const length = Math.hypot(dx, dy);
  const steps = Math.max(Math.ceil((length - radius) / SPACING), 1);
  const dots = [];
  for (let step = 0; step <= steps; step++) {
    const part = (radius + ((length - radius) * step) / steps) / length;
    dots.push({ x: anchor.x + dx * part, y: anchor.y + dy * part });
  }
  return dots;
}

/**
 * Add the leaders to a scene's shapes, as one line for each panel of the plot.
 * @param {Leader[]} leaders
 * @param {import("../labels.js").Surroundings} surroundings
 */
export function drawLeaders(leaders, { shapes, geometry }) {
  // A line that stays, however short, spares a drag the cost of making it anew.
  const corner = { x: geometry.x.start, y: geometry.y.end };
  /** @type {Leader} */
  const stub = { style: { kind: "line", color: "edge" }, dots: [corner] };
  /** @type {Map<Scale, Shape>} */
  const panels = new Map();
  for (const { style, dots } of [stub, ...leaders]) {
    const yScale = vertical(geometry, style);
    const look = { ...style, ...stub.style, width: 0.9, dash: undefined, name: undefined };
    const shape = panels.get(yScale) ?? { style: look, x: [], y: [], px: [], py: [] };
    panels.set(yScale, shape);
    const gap = shape.px.length ? [{ x: NaN, y: NaN }] : [];
    for (const { x, y } of [...gap, dots[0], dots[dots.length - 1]]) {
      shape.px.push(x);
      shape.py.push(y);
      shape.x.push(geometry.x.plotted(geometry.x.value(x)));
      shape.y.push(yScale.plotted(yScale.value(y)));
    }
  }
  [...panels.values()].forEach((shape, index) => shapes.set(`leaders${index}`, shape));
}
