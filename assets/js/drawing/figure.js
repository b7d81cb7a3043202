// A scene as Plotly's traces and layout.
import { zoom } from "./geometry.js";

/** @typedef {(name: string) => string} Palette The colour of a CSS variable. */

export const LABELS = "labels";
export const WEIGHTS = { regular: 400, bold: 600 };

/** @param {string} text Plotly reads tags in a text. Labels have none. */
export const plain = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/**
 * A colour with alpha, which is much quicker to paint than a translucent group.
 * @param {string} color As rgb(r, g, b).
 * @param {number} opacity
 */
const translucent = (color, opacity) => color.replace("rgb", "rgba").replace(")", `, ${opacity})`);

/**
 * @param {string} role
 * @param {Shape} shape
 * @param {Geometry} geometry
 * @param {Palette} palette
 */
function trace(role, { style, x, y }, geometry, palette) {
  const color = palette(style.color);
  const yaxis = style.strip ? "y2" : style.detail ? "y4" : "y";
  const common = { uid: role, name: style.name ?? role, x, y, yaxis };
  if (style.kind === "point") {
    const size = (style.size ?? 8) * zoom(geometry);
    const [inside, edge] = style.hollow ? [palette("surface"), color] : [color, palette("surface")];
    const line = { color: edge, width: (style.hollow ? 2.2 : 1.2) * zoom(geometry) };
    const marker = { color: inside, size, symbol: style.symbol ?? "circle", line };
    return { ...common, mode: "markers", cliponaxis: false, marker };
  }
  if (style.kind === "area") {
    const fill = { fill: "toself", fillcolor: translucent(color, style.opacity ?? 1) };
    return { ...common, mode: "lines", line: { width: 0, simplify: false }, ...fill };
  }
  const width = (style.width ?? 1) * zoom(geometry);
  const pattern = { dot: [3, 3.5], dash: [8, 4.5] }[style.dash ?? ""];
  const dash = pattern?.map((length) => `${length * zoom(geometry)}px`).join(",") ?? "solid";
  return { ...common, mode: "lines", line: { color, width, dash, simplify: false } };
}

/**
 * All the labels of a plot, on axes that count pixels.
 * @param {PlacedLabel[]} labels
 * @param {Palette} palette
 */
export const labelTrace = (labels, palette) => ({
  uid: LABELS,
  name: LABELS,
  mode: "text",
  xaxis: "x3",
  yaxis: "y3",
  x: labels.map((label) => label.x),
  y: labels.map((label) => label.y),
  text: labels.map((label) => plain(label.text)),
  textfont: {
    color: labels.map((label) => palette(label.color)),
    weight: labels.map((label) => (label.bold ? WEIGHTS.bold : WEIGHTS.regular)),
  },
});

/**
 * @param {Scene} scene
 * @param {Geometry} geometry
 * @param {Palette} palette
 */
export const traces = ({ shapes, labels }, geometry, palette) => [
  ...[...shapes].map(([role, shape]) => trace(role, shape, geometry, palette)),
  labelTrace(labels, palette),
];

/**
 * The given ticks, less those that would run into a later one on a small plot.
 * @param {[number, string][]} ticks
 * @param {(value: number) => number} pixel
 * @param {number} room
 * @param {(value: number) => number} plotted
 */
function roomyTicks(ticks, pixel, room, plotted) {
  /** @type {[number, string][]} */
  const kept = [];
  for (const tick of ticks.toReversed()) {
    if (kept.every(([other]) => Math.abs(pixel(other) - pixel(tick[0])) >= room)) kept.push(tick);
  }
  return {
    tickvals: kept.map(([value]) => plotted(value)),
    ticktext: kept.map(([, text]) => text),
  };
}

/**
 * @param {Geometry} geometry
 * @param {Palette} palette
 */
export function layout(geometry, palette) {
  const { width, height, fontSize, fontFamily, x, y, detail, strip } = geometry;
  /** @type {(scale: Scale, upright: boolean) => object} */
  const axis = ({ axis: { range, log, ticks, ...look }, plotted, pixel, start, end }, upright) => ({
    type: log ? "log" : "linear",
    range: range.map((value) => (log ? Math.log10(plotted(value)) : plotted(value))),
    domain: [start, end].map((pixel) => (upright ? 1 - pixel / height : pixel / width)),
    ...(ticks && roomyTicks(ticks, pixel, fontSize * (upright ? 1.1 : 2.6), plotted)),
    nticks: Math.min(
      Math.max(Math.round(Math.abs(end - start) / fontSize / (upright ? 1.6 : 3.6)), 3),
      upright ? 7 : 9,
    ),
    tickformat: look.format,
    ticksuffix: look.suffix,
    tickfont: { color: palette(look.color ?? "muted") },
    exponentformat: look.part && plotted(range[1]) < 1 ? "power" : "B",
    separatethousands: true,
    tickangle: 0,
    ticks: "outside",
    ticklen: 3,
    tickcolor: palette("guide"),
    linecolor: palette("guide"),
    gridcolor: palette("grid"),
    showline: !upright,
    showgrid: upright,
    zeroline: false,
    fixedrange: true,
  });
  // Titles are annotations, which stay where they are put whatever the ticks' width.
  /** @type {(scale: Scale, upright: boolean) => object} */
  const title = ({ axis: { title: text, brief, color }, start, end }, upright) => ({
    text: plain(brief && start - end < 0.42 * fontSize * text.length ? brief : text),
    font: { color: palette(color ?? "muted") },
    xref: "paper",
    yref: "paper",
    x: (upright ? fontSize * 0.7 : (start + end) / 2) / width,
    y: upright ? 1 - (start + end) / 2 / height : (fontSize * 0.75) / height,
    xanchor: "center",
    yanchor: "middle",
    textangle: upright ? -90 : 0,
    showarrow: false,
  });
  const pixels = { visible: false, fixedrange: true, domain: [0, 1] };
  return {
    width,
    height,
    margin: { l: 0, r: 0, t: 0, b: 0, autoexpand: false },
    font: { family: fontFamily, size: fontSize, color: palette("muted") },
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    showlegend: false,
    xaxis: { ...axis(x, false), anchor: strip ? "y2" : detail ? "y4" : "y" },
    yaxis: axis(y, true),
    ...(strip && { yaxis2: axis(strip, true) }),
    ...(detail && { yaxis4: axis(detail, true) }),
    xaxis3: { ...pixels, range: [0, width], anchor: "y3" },
    yaxis3: { ...pixels, range: [height, 0], anchor: "x3" },
    annotations: [
      title(x, false),
      ...[y, detail, strip].flatMap((one) => (one ? title(one, true) : [])),
    ],
  };
}
