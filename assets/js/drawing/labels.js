// Put each label beside what it names, where it covers no other label and as little else as can be.
import { vertical, within, zoom } from "./geometry.js";
import { along } from "./paths.js";

/**
 * @typedef {object} Surroundings
 * @property {Record<string, Style>} styles
 * @property {Map<string, Shape>} shapes
 * @property {Map<string, import("./paths.js").Place[][]>} walks
 * @property {Geometry} geometry
 * @typedef {{x: number, y: number, halfWidth: number, halfHeight: number}} Box
 */

const CELL = 3;
const SIDES = [[0, -1], [1, -1], [-1, -1], [1, 0], [-1, 0], [0, 1], [1, 1], [-1, 1]]; // prettier-ignore
const SHIFTS = [
  0, 0.05, -0.05, 0.1, -0.1, 0.17, -0.17, 0.25, -0.25, 0.35, -0.35, 0.5, -0.5, 0.7, -0.7,
];
const INK = { faint: 1, line: 8, point: 60 };

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);

/** @type {Map<string, number>} */
const widths = new Map();
document.fonts.addEventListener("loadingdone", () => widths.clear());

/**
 * @param {string} text
 * @param {string} font
 */
function widthOf(text, font) {
  if (widths.size > 2000) widths.clear();
  let width = widths.get(font + text);
  if (width === undefined) {
    ruler.font = font;
    widths.set(font + text, (width = ruler.measureText(text).width));
  }
  return width;
}

/** How much is drawn in each small cell of the plot. */
class InkMap {
  /** @param {Surroundings} surroundings */
  constructor({ styles, shapes, walks, geometry }) {
    this.columns = Math.ceil(geometry.width / CELL);
    this.cells = new Uint8Array(this.columns * Math.ceil(geometry.height / CELL));
    /** @type {Map<number, string>} The line, if any, that passes through a cell. */
    this.owners = new Map();
    for (const [role, pieces] of walks) {
      const ink = styles[role].faint ? INK.faint : INK.line;
      for (const piece of pieces)
        for (const { x, y } of piece) {
          const cell = this.#add(x, y, ink);
          if (!styles[role].faint) this.owners.set(cell, role);
        }
    }
    for (const { style, px, py } of shapes.values()) {
      if (style.kind !== "point" || style.faint) continue;
      const radius = ((style.size ?? 0) * zoom(geometry)) / 2 - 1;
      px.forEach((x, index) => {
        for (const [dx, dy] of SIDES)
          this.#add(x + dx * radius, py[index] + dy * radius, INK.point);
      });
    }
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} ink
   */
  #add(x, y, ink) {
    const cell = Math.floor(y / CELL) * this.columns + Math.floor(x / CELL);
    if (this.cells[cell] < ink) this.cells[cell] = ink;
    return cell;
  }

  /**
   * How much a label would seem to name some other line, which runs just above or below it.
   * @param {Box} box
   * @param {string} role
   */
  mistakable({ x, y, halfWidth, halfHeight }, role) {
    let cost = 0;
    for (const offset of [1, 2, 3].flatMap((rows) =>
      [1, -1].map((side) => side * (halfHeight + rows * CELL)),
    )) {
      const row = Math.floor((y + offset) / CELL) * this.columns;
      for (let at = x - halfWidth; at < x + halfWidth; at += 2 * CELL) {
        if ((this.owners.get(row + Math.floor(at / CELL)) ?? role) !== role) cost += INK.line / 2;
      }
    }
    return cost;
  }

  /** @param {Box} box */
  under({ x, y, halfWidth, halfHeight }) {
    let ink = 0;
    for (let row = Math.floor((y - halfHeight) / CELL); row <= (y + halfHeight) / CELL; row++) {
      for (
        let column = Math.floor((x - halfWidth) / CELL);
        column <= (x + halfWidth) / CELL;
        column++
      ) {
        ink += this.cells[row * this.columns + column] ?? 0;
      }
    }
    return ink;
  }
}

/**
 * The centres that a label could take, best first. Gaps keep the numbering steady between frames.
 * @param {Label} label
 * @param {{halfWidth: number, halfHeight: number}} size
 * @param {Surroundings} surroundings
 * @returns {({x: number, y: number} | null)[]}
 */
function candidates(label, { halfWidth, halfHeight }, { styles, walks, geometry }) {
  const yScale = vertical(geometry, styles[label.role]);
  /** @type {(point: {x: number, y: number} | undefined, gap: number) => ({x: number, y: number} | null)[]} */
  const around = (point, gap) =>
    SIDES.map(([dx, dy]) => {
      const reach = gap * zoom(geometry) * (dx && dy ? 0.7 : 1);
      return point && !(label.tight && dx)
        ? {
            x: point.x + dx * (halfWidth + reach),
            y: point.y + (label.below ? -dy : dy) * (halfHeight + reach),
          }
        : null;
    });
  if (label.at) {
    const x = Math.min(geometry.x.pixel(label.at[0]), label.beyond ? geometry.x.end : Infinity);
    const point = { x, y: yScale.pixel(label.at[1]) };
    if (!within(geometry.x, point.x) || !within(yScale, point.y)) return [];
    return [label.centred ? point : null, ...[9, 16, 26].flatMap((gap) => around(point, gap))];
  }
  if (label.between) {
    const [upper, lower] = label.between.map((role) => walks.get(role)?.[0] ?? []);
    const gaps = upper.flatMap(({ x, y }, index) => {
      const below = index % 3 ? null : lower.find((place) => place.x >= x);
      return below ? [{ x, y: (y + below.y) / 2, height: below.y - y }] : [];
    });
    return gaps
      .filter(({ height }) => height > 1.6 * halfHeight)
      .sort((a, b) => b.height - a.height);
  }
  const places = walks.get(label.role)?.flat() ?? [];
  const beside = (/** @type {number} */ gap) =>
    SHIFTS.flatMap((shift) => around(along(places, (label.along ?? 0) + shift), gap));
  return [...beside(6), ...beside(16)];
}

/**
 * @param {Box} a
 * @param {Box} b
 */
const overlap = (a, b) =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth + 5 &&
  Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight + 6;

/**
 * Earlier labels choose first. One for which there is no room is left out.
 * @param {Label[]} labels
 * @param {Surroundings} surroundings
 * @param {Map<string, number>} choices The candidate that each label took last. It is updated.
 * @returns {PlacedLabel[]}
 */
export function placeLabels(labels, surroundings, choices) {
  const { styles, geometry } = surroundings;
  const ink = new InkMap(surroundings);
  /** @type {(Box & PlacedLabel)[]} */
  const placed = [];
  for (const label of labels) {
    const style = styles[label.role];
    const yScale = vertical(geometry, style);
    const past = label.beyond && label.at && geometry.x.pixel(label.at[0]) > geometry.x.end;
    const look = {
      text: (past && label.beyond) || label.text,
      color: style.color,
      bold: Boolean(label.bold),
    };
    const font = `${look.bold ? 600 : 400} ${geometry.fontSize}px ${geometry.fontFamily}`;
    const size = {
      halfWidth: widthOf(look.text, font) / 2,
      halfHeight: geometry.fontSize * 0.42,
    };
    if (label.margin !== undefined) {
      const x = geometry.x.end + size.halfWidth + 6;
      if (geometry.y.axis.pad_right)
        placed.push({ ...look, ...size, x, y: yScale.pixel(label.margin) });
      continue;
    }
    const key = label.centred ? label.text : label.role;
    let best = { cost: Infinity, index: -1, box: { ...size, x: 0, y: 0 } };
    candidates(label, size, surroundings).forEach((centre, index) => {
      // Staying put is worth some ink, or labels would flicker during a drag.
      const preference = index === choices.get(key) ? -20 : index * (label.at ? 2.5 : 0.5);
      if (!centre || preference >= best.cost) return;
      const box = { ...size, x: centre.x, y: centre.y };
      const fits =
        box.x - size.halfWidth > geometry.x.start + 2 &&
        box.x + size.halfWidth <
          geometry.x.end + (geometry.y.axis.pad_right ? 0 : geometry.fontSize) &&
        box.y - size.halfHeight > yScale.end - 4 &&
        box.y + size.halfHeight < yScale.start - 3;
      if (!fits || placed.some((other) => overlap(box, other))) return;
      let cost = preference + ink.under(box);
      if (cost < best.cost && label.along !== undefined) cost += ink.mistakable(box, label.role);
      if (cost < best.cost) best = { cost, index, box };
    });
    choices.set(key, best.index);
    if (best.index >= 0)
      placed.push({ ...look, ...best.box, x: Math.round(best.box.x), y: Math.round(best.box.y) });
  }
  return placed;
}
