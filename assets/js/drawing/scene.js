// Turn a drawing, in shares and days, into shapes and labels at their places on screen.
import { arrowOutlines, arrowsAlong, fieldArrows } from "./arrows.js";
import { vertical, within } from "./geometry.js";
import { placeLabels } from "./labels.js";
import { walk } from "./paths.js";

const WALK_STEP = 3;
/** Points closer together than this many pixels add only to the cost of painting. */
const FINEST = 1;

/**
 * @param {Numbers[]} mark
 * @param {Style} style
 * @param {Geometry} geometry
 * @returns {Shape}
 */
function project([xs, ys], style, geometry) {
  const [xScale, yScale] = [geometry.x, vertical(geometry, style)];
  /** @type {Shape} */
  const shape = { style, x: [], y: [], px: [], py: [] };
  const beyond = (/** @type {number} */ index) => (xs[index] ?? Infinity) > xScale.axis.range[1];
  // A line far outside the plot is cut short: browsers are slow to dash what nobody sees.
  const highest = yScale.value(yScale.end - 4 * geometry.height);
  for (let index = 0; index < xs.length; index++) {
    const y = Math.min(ys[index], highest);
    const [px, py] = [xScale.pixel(xs[index]), yScale.pixel(y)];
    if (style.kind === "point" && !(within(xScale, px) && within(yScale, py))) continue;
    if (style.kind === "line" && beyond(index) && beyond(index - 1) && beyond(index + 1)) continue;
    const last = shape.px.length - 1;
    const crowded = Math.abs(px - shape.px[last]) + Math.abs(py - shape.py[last]) < FINEST;
    if (crowded && style.kind !== "point" && !Number.isNaN(xs[index + 1] ?? NaN)) continue;
    shape.x.push(xScale.plotted(xs[index]));
    shape.y.push(yScale.plotted(y));
    shape.px.push(px);
    shape.py.push(py);
  }
  return shape;
}

/**
 * @param {Drawing} drawing
 * @param {Record<string, Style>} styles Back to front.
 * @param {Geometry} geometry
 * @param {Map<string, number>} choices Where each label was last, if it should try to stay.
 * @returns {Scene}
 */
export function compose({ marks, labels }, styles, geometry, choices) {
  /** @type {Map<string, Shape>} */
  const shapes = new Map();
  /** @type {Map<string, import("./paths.js").Place[][]>} */
  const walks = new Map();
  for (const [role, style] of Object.entries(styles)) {
    let mark = marks[role] ?? style.always;
    if (style.under && marks[style.under]) {
      const [xs, ys] = marks[style.under];
      mark = [[...xs, xs[xs.length - 1], xs[0]], [...ys, 0, 0]]; // prettier-ignore
    } else if (style.kind === "arrows") {
      const places = mark
        ? fieldArrows(mark, geometry)
        : arrowsAlong(walks.get(style.on ?? "") ?? [], style.at ?? []);
      mark = arrowOutlines(places, style, geometry);
    }
    const shape = mark && project(mark, style, geometry);
    if (!shape?.x.length || (style.kind !== "point" && shape.x.length < 2)) continue;
    shapes.set(role, shape);
    if (style.kind === "line") walks.set(role, walk(shape, geometry, WALK_STEP));
  }
  return {
    shapes,
    labels: placeLabels(
      labels.filter(({ role }) => role in marks),
      { styles, shapes, walks, geometry },
      choices,
    ),
  };
}
