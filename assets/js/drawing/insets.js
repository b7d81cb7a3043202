// What a drawing gains from its axes: marks repeated in the magnified panel, and a close-up's map.
import { within } from "./geometry.js";

/** In font sizes. */
const MAP = { size: 2.9, margin: 0.35, leastPart: 0.3 };

/**
 * The pixels of the small map in a close-up's corner.
 * @param {Geometry} geometry
 */
export function mapBox({ x, y, fontSize }) {
  const size = Math.min(MAP.size * fontSize, 0.3 * (y.start - y.end));
  const margin = MAP.margin * fontSize;
  const left = x.axis.map === "left" ? x.start + 2 * margin : x.end - margin - size;
  return { left, top: y.end + margin, size, margin };
}

/**
 * The whole triangle in small, with a box around the part that the axes show.
 * @param {Geometry} geometry
 * @returns {Drawing["marks"]}
 */
function map(geometry) {
  const { x, y, fontSize } = geometry;
  const { left, top, size, margin } = mapBox(geometry);
  /** @type {(across: number[], up: number[]) => number[][]} */
  const placed = (across, up) => [
    across.map((share) => x.value(left + share * size)),
    up.map((share) => y.value(top + (1 - share) * size)),
  ];
  /** @type {(across: number[], up: number[]) => number[][]} */
  const box = ([a, b], [c, d]) => placed([a, b, b, a, a], [c, c, d, d, c]);
  /** @param {Scale} scale A part too small to see is drawn larger. */
  const part = ({ axis: { range } }) => {
    const half = Math.max(range[1] - range[0], (MAP.leastPart * fontSize) / size) / 2;
    return [-half, half].map((offset) => (range[0] + range[1]) / 2 + offset);
  };
  const paper = [-margin / size, 1 + margin / size];
  const triangle = placed([0, 1, 0, 0], [0, 0, 1, 0]);
  return {
    "map-paper": box(paper, paper),
    map: triangle,
    "map-edge": triangle,
    "map-part": box(part(x), part(y)),
  };
}

/**
 * @param {Drawing} drawing
 * @param {Record<string, Style>} styles
 * @param {Scale} detail
 * @returns {Drawing}
 */
function magnified(drawing, styles, detail) {
  const marks = { ...drawing.marks };
  for (const [role, { copies }] of Object.entries(styles)) {
    if (copies && marks[copies]) marks[role] = marks[copies];
  }
  // A label goes with its mark to the panel, where there is room for it, if it is in sight there.
  const labels = drawing.labels.map((label) => {
    const role = `${label.role}-detail`;
    if (!marks[role] || label.role === "infected" || label.centred) return label;
    const height = label.at?.[1] ?? Math.max(...marks[role][1]);
    return within(detail, detail.pixel(height)) ? { ...label, role } : label;
  });
  const note = { role: "infected-detail", text: detail.axis.note ?? "", along: 0.7, bold: true };
  return { marks, labels: labels.toSpliced(1, 0, note) };
}

/**
 * @param {Drawing} drawing
 * @param {Record<string, Style>} styles
 * @param {Geometry} geometry
 * @returns {Drawing}
 */
export function withInsets(drawing, styles, geometry) {
  if (geometry.axes.x.close) return { ...drawing, marks: { ...drawing.marks, ...map(geometry) } };
  return geometry.detail?.axis.note ? magnified(drawing, styles, geometry.detail) : drawing;
}
