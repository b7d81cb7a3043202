// Moves what Plotly has drawn, by writing its SVG directly. This is the only module that knows
// Plotly's markup. It takes a tenth of the time of Plotly's own calls, which a drag cannot spare.
import { all, setText } from "../page/dom.js";
import { LABELS, labelTrace, WEIGHTS } from "./figure.js";
import { vertical } from "./geometry.js";

/** @param {number} pixel */
const round = (pixel) => Math.round(pixel * 100) / 100;

/** @type {WeakMap<Element, Record<string, string>>} */
let written = new WeakMap();

/**
 * Whether a node's value is new. Writing even the same value costs the browser a style or a layout.
 * @param {Element} node
 * @param {string} name
 * @param {string} value
 */
function isNew(node, name, value) {
  const values = written.get(node) ?? {};
  written.set(node, values);
  if (values[name] === value) return false;
  values[name] = value;
  return true;
}

/** @type {(node: Element, name: string, value: string) => void} */
const set = (node, name, value) => {
  if (isNew(node, name, value)) node.setAttribute(name, value);
};

/**
 * @param {Shape} shape
 * @param {number} left
 * @param {number} top
 */
function outline({ px, py, style }, left, top) {
  const close = style.kind === "area" ? "Z" : "";
  let path = "";
  let command = "M";
  for (let index = 0; index < px.length; index++) {
    const gap = Number.isNaN(px[index] + py[index]);
    if (gap && command === "L") path += close;
    if (!gap) path += `${command}${round(px[index] - left)},${round(py[index] - top)}`;
    command = gap ? "M" : "L";
  }
  return command === "L" ? path + close : path;
}

export class Painter {
  /**
   * Take over the traces that Plotly has just drawn.
   * @param {HTMLElement & {data: any[]}} graph
   * @param {Geometry} geometry
   * @param {import("./figure.js").Palette} palette
   */
  constructor(graph, geometry, palette) {
    this.geometry = geometry;
    this.palette = palette;
    /** @type {Map<string, {trace: any, nodes: SVGElement[]}>} */
    this.parts = new Map();
    /** @type {Element[]} */
    this.added = [];
    for (const trace of graph.data) {
      const line = trace.fill ? ".js-fill" : ".js-line";
      const kind = { markers: ".point", text: ".textpoint" }[String(trace.mode)] ?? line;
      const nodes = all(`.trace${trace.uid} ${kind}`, graph);
      if (nodes.length) this.parts.set(trace.uid, { trace, nodes });
    }
  }

  /**
   * Draw a scene, unless it has a mark that Plotly has not drawn yet.
   * @param {Scene} scene
   * @returns {boolean} Whether it was drawn.
   */
  paint({ shapes, labels }) {
    if ([...shapes.keys(), LABELS].some((role) => !this.parts.has(role))) return false;
    for (const [role, { trace, nodes }] of this.parts) {
      const shape = shapes.get(role);
      if (role === LABELS) this.#write(trace, nodes, labels);
      else if (shape) this.#move(nodes, shape);
      else this.#show(nodes, 0);
      if (role !== LABELS) Object.assign(trace, { x: shape?.x ?? [], y: shape?.y ?? [] });
    }
    return true;
  }

  /** Hand back to Plotly the elements that it made, and no others. */
  release() {
    written = new WeakMap();
    for (const node of this.added) node.remove();
    for (const { nodes } of this.parts.values()) this.#show(nodes, nodes.length);
  }

  /**
   * Show `count` of the nodes, making more if need be.
   * @param {SVGElement[]} nodes
   * @param {number} count
   */
  #show(nodes, count) {
    while (nodes.length < count) {
      const copy = /** @type {SVGElement} */ (nodes[0].cloneNode(true));
      nodes[nodes.length - 1].after(copy);
      nodes.push(copy);
      this.added.push(copy);
    }
    nodes.forEach((node, index) => {
      const display = index < count ? "" : "none";
      if (node.style.display !== display) node.style.display = display;
    });
  }

  /**
   * @param {SVGElement[]} nodes
   * @param {Shape} shape
   */
  #move(nodes, shape) {
    const [left, top] = [this.geometry.x.start, vertical(this.geometry, shape.style).end];
    const points = shape.style.kind === "point";
    this.#show(nodes, points ? shape.px.length : 1);
    if (!points) return set(nodes[0], "d", outline(shape, left, top));
    shape.px.forEach((x, index) => {
      set(
        nodes[index],
        "transform",
        `translate(${round(x - left)},${round(shape.py[index] - top)})`,
      );
    });
  }

  /**
   * @param {any} trace
   * @param {SVGElement[]} nodes
   * @param {PlacedLabel[]} labels
   */
  #write(trace, nodes, labels) {
    this.#show(nodes, labels.length);
    labels.forEach((label, index) => {
      const text = /** @type {SVGElement} */ (nodes[index].firstChild);
      set(text, "x", String(round(label.x)));
      set(text, "y", String(round(label.y)));
      if (isNew(text, "look", `${label.color} ${label.bold}`)) {
        text.style.fill = this.palette(label.color);
        text.style.fontWeight = String(label.bold ? WEIGHTS.bold : WEIGHTS.regular);
      }
      setText(text, label.text);
    });
    Object.assign(trace, labelTrace(labels, this.palette));
  }
}
