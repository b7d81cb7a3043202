// Dragging out a stretch or a box on a plot.

const LEAST_PIXELS = 8;

/**
 * @typedef {object} Selecting
 * @property {boolean} upright Whether it has a height of its own, or else the plot's.
 * @property {(event: PointerEvent) => boolean} begins Whether this press may start one.
 * @property {(across: number[], up: number[]) => void} chosen Given the values at its edges.
 */

/**
 * @param {import("../drawing/plot.js").Plot} plot
 * @param {Selecting} selecting
 */
export function connectSelection(plot, { upright, begins, chosen }) {
  const { element } = plot;
  const shade = Object.assign(document.createElement("div"), { className: "selection" });
  /** @type {number[] | null} */
  let origin = null;
  let dragged = false;

  /** @type {(event: PointerEvent) => number[]} */
  const pixelOf = ({ clientX, clientY }) => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  /** @type {(ends: number[], low: number, high: number) => number[]} */
  const kept = (ends, low, high) =>
    ends.map((end) => Math.min(Math.max(end, low), high)).sort((a, b) => a - b);
  /** @type {(from: number[], to: number[], geometry: Geometry) => number[]} */
  const edges = (from, to, { x, y, detail, strip }) => [
    ...kept([from[0], to[0]], x.start, x.end),
    ...(upright ? kept([from[1], to[1]], y.end, y.start) : [y.end, (strip ?? detail ?? y).start]),
  ];
  const drop = () => {
    origin = null;
    shade.remove();
  };

  element.addEventListener("pointerdown", (event) => {
    drop();
    dragged = false;
    if (event.button === 0 && event.isPrimary && begins(event)) origin = pixelOf(event);
  });
  element.addEventListener("pointermove", (event) => {
    if (!event.buttons) drop();
    if (!origin || !plot.geometry) return;
    const here = pixelOf(event);
    if (!shade.isConnected) {
      if (Math.hypot(here[0] - origin[0], upright ? here[1] - origin[1] : 0) < LEAST_PIXELS) return;
      dragged = true;
      element.append(shade);
      element.setPointerCapture(event.pointerId);
    }
    const [left, right, top, bottom] = edges(origin, here, plot.geometry);
    const sizes = Object.entries({ left, top, width: right - left, height: bottom - top });
    for (const [name, pixels] of sizes) shade.style.setProperty(name, `${pixels}px`);
  });
  element.addEventListener("pointerup", (event) => {
    if (origin && shade.isConnected && plot.geometry) {
      const [left, right, top, bottom] = edges(origin, pixelOf(event), plot.geometry);
      const { x, y } = plot.geometry;
      if (Math.min(right - left, bottom - top) >= 2) {
        chosen([left, right].map(x.value), [bottom, top].map(y.value));
      }
    }
    drop();
  });
  element.addEventListener("pointercancel", drop);
  element.addEventListener("selectstart", (event) => event.preventDefault());
  // Both are captured, so that they come before what a click or Escape does at other times.
  element.parentElement?.addEventListener(
    "click",
    (event) => {
      if (dragged && element.contains(/** @type {Node} */ (event.target))) event.stopPropagation();
      dragged = false;
    },
    true,
  );
  window.addEventListener(
    "keydown",
    (event) => {
      if (event.key !== "Escape" || !shade.isConnected) return;
      event.stopPropagation();
      drop();
    },
    true,
  );
}
