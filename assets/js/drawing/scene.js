// Turn a drawing, in shares and days, into shapes and labels at their places on screen.
import { arrowOutlines, arrowsAlong, fieldArrows } from "./arrows.js";
import { clip } from "./clip.js";
import { hasPanel, vertical, within } from "./geometry.js";
import { withInsets } from "./insets.js";
import { placeLabels } from "./labels.js";
import { walk } from "./paths.js";

const WALK_STEP = 3;
/** Points closer together than this many pixels add only to the cost of painting. */
const FINEST = 1;
/** Lines are cut short this share of a plot's width to either side of it. */
const OVERHANG = 0.12;
const FARTHEST = 1e12;

/** @param {number} pixel */
const finite = (pixel) => Math.min(Math.max(pixel, -FARTHEST), FARTHEST);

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
  /** @type {(px: number, py: number, x: number, y: number) => void} */
  const add = (px, py, x, y) => {
    shape.x.push(x);
    shape.y.push(y);
    shape.px.push(px);
    shape.py.push(py);
  };
  const [left, right] = [
    xScale.start - OVERHANG * geometry.width,
    xScale.end + OVERHANG * geometry.width,
  ];
  const [top, bottom] = [yScale.end - geometry.height, yScale.start + geometry.height];
  /** @param {number} first Cut the piece that begins at this point of the shape. */
  const cutShort = (first) => {
    const [x, y, px, py] = [shape.x, shape.y, shape.px, shape.py].map((all) => all.splice(first));
    /** @type {import("./clip.js").Corner[]} */
    const corners = px.map((across, index) => [across, py[index], index]);
    const box = { left, right, top, bottom };
    for (const [across, up, index] of clip(corners, box, style.kind === "area")) {
      add(
        across,
        up,
        across === px[index] ? x[index] : xScale.plotted(xScale.value(across)),
        up === py[index] ? y[index] : yScale.plotted(yScale.value(up)),
      );
    }
  };
  let [first, strays] = [0, false];
  for (let index = 0; index < xs.length; index++) {
    const px = finite(xScale.pixel(xs[index]));
    const py = finite(yScale.pixel(ys[index]));
    const last = shape.px.length - 1;
    if (style.kind === "point") {
      if (!within(xScale, px) || !within(yScale, py)) continue;
    } else if (Number.isNaN(px + py)) {
      if (strays) cutShort(first);
      if (shape.px.length > first) add(NaN, NaN, NaN, NaN);
      [first, strays] = [shape.px.length, false];
      continue;
    } else {
      const crowded = Math.abs(px - shape.px[last]) + Math.abs(py - shape.py[last]) < FINEST;
      if (crowded && !Number.isNaN(xs[index + 1] ?? NaN)) continue;
      strays ||= px < left || px > right || py < top || py > bottom;
    }
    add(px, py, xScale.plotted(xs[index]), yScale.plotted(ys[index]));
  }
  if (strays) cutShort(first);
  return shape;
}

/**
 * A spiral with many turns takes a finer line, so that they stay apart.
 * @param {Style} style
 * @param {Geometry} geometry
 */
const thinned = (style, { axes }) =>
  style.fine && axes.y.fine ? { ...style, width: style.fine } : style;

/**
 * @param {Drawing} drawing
 * @param {Record<string, Style>} styles Back to front.
 * @param {Geometry} geometry
 * @param {Map<string, number>} choices Where each label was last, if it should try to stay.
 * @returns {Scene}
 */
export function compose(drawing, styles, geometry, choices) {
  const { marks, labels } = withInsets(drawing, styles, geometry);
  /** @type {Map<string, Shape>} */
  const shapes = new Map();
  /** @type {Map<string, import("./paths.js").Place[][]>} */
  const walks = new Map();
  for (const [role, style] of Object.entries(styles)) {
    if (!hasPanel(geometry, style)) continue;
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
    const shape = mark && project(mark, thinned(style, geometry), geometry);
    if (!shape?.x.length || (style.kind !== "point" && shape.x.length < 2)) continue;
    shapes.set(role, shape);
    if (style.kind === "line") walks.set(role, walk(shape, geometry, WALK_STEP));
  }
  return {
    shapes,
    labels: placeLabels(
      labels.filter(({ role }) => role in marks && hasPanel(geometry, styles[role])),
      { styles, shapes, walks, geometry },
      choices,
    ),
  };
}
