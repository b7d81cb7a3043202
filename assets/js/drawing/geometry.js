// Where a plot's axes lie on screen. Plotly is told the same, so that both draw alike.

/**
 * @param {Axis} axis
 * @param {number} start The pixel of the low end.
 * @param {number} end
 * @returns {Scale}
 */
function scale(axis, start, end) {
  const { knee, log, factor = 1, range } = axis;
  /** @type {(value: number) => number} */
  let plotted = (value) => value * factor;
  // Zero has no place on a log axis, so the line leaves through the bottom.
  if (log) plotted = (value) => Math.max(value, range[0] * 1e-6) * factor;
  if (knee) plotted = (value) => Math.asinh(value / knee);
  const even = log ? (/** @type {number} */ value) => Math.log10(plotted(value)) : plotted;
  const low = even(range[0]);
  const slope = (end - start) / (even(range[1]) - low);
  return {
    axis,
    start,
    end,
    plotted,
    pixel: (value) => start + (even(value) - low) * slope,
    value(pixel) {
      const place = low + (pixel - start) / slope;
      return knee ? knee * Math.sinh(place) : (log ? 10 ** place : place) / factor;
    },
  };
}

/** @typedef {Pick<Geometry, "width" | "height" | "fontSize" | "fontFamily">} Size */

/**
 * @param {HTMLElement} element
 * @returns {Size}
 */
export function sizeOf(element) {
  const { fontSize, fontFamily } = getComputedStyle(element);
  return {
    width: element.clientWidth,
    height: element.clientHeight,
    fontSize: parseFloat(fontSize),
    fontFamily,
  };
}

/**
 * About how many characters the longest tick of an upright axis has.
 * @param {Axis | null | undefined} axis
 */
function tickLength(axis) {
  if (axis?.ticks) {
    const inSight = axis.ticks.filter(([value]) => value <= axis.range[1]);
    return Math.max(...inSight.map(([, text]) => text.length));
  }
  if (!axis?.part) return 0;
  const step = ((axis.range[1] - axis.range[0]) * (axis.factor ?? 100)) / 5;
  return 3 + Math.min(Math.max(Math.ceil(-Math.log10(step)), 1), 6);
}

/**
 * @param {Size} size
 * @param {Axes} axes
 * @returns {Geometry}
 */
export function measure({ width, height, fontSize, fontFamily }, axes) {
  const ticks = 2.4 + 0.5 * Math.max(tickLength(axes.y), tickLength(axes.detail));
  const left = Math.round(
    fontSize * (axes.y.bare ? 1 : Math.max(axes.y.ticks ? 5.3 : 4.6, Math.min(ticks, 7))),
  );
  const right = width - Math.round(fontSize * 1.2);
  const top = Math.round(fontSize * 0.6);
  const bottom = height - Math.round(fontSize * 3.1);
  const gap = Math.round(fontSize * 1.3);
  const least = fontSize * (axes.detail ? 1.8 : 2.8);
  const strip = Math.round(Math.max((bottom - top) * (axes.detail ? 0.13 : 0.2), least));
  const aboveStrip = axes.strip ? bottom - strip - gap : bottom;
  const detail = Math.round((bottom - top - gap) * (axes.detail?.share ?? 0));
  return {
    width,
    height,
    fontSize,
    fontFamily,
    axes,
    x: scale(axes.x, left, right),
    y: scale(axes.y, axes.detail ? aboveStrip - detail - gap : aboveStrip, top),
    detail: axes.detail ? scale(axes.detail, aboveStrip, aboveStrip - detail) : undefined,
    strip: axes.strip ? scale(axes.strip, bottom, bottom - strip) : undefined,
  };
}

/**
 * The vertical scale on which marks of this style are drawn.
 * @param {Geometry} geometry
 * @param {Style} style
 */
export const vertical = (geometry, style) =>
  (style.strip && geometry.strip) || (style.detail && geometry.detail) || geometry.y;

/**
 * Whether the plot has the panel for marks of this style. No mark may stray onto another's scale.
 * @param {Geometry} geometry
 * @param {Style} style
 */
export const hasPanel = (geometry, style) =>
  Boolean(style.strip ? geometry.strip : !style.detail || geometry.detail);

/**
 * @param {Scale} scale
 * @param {number} pixel
 */
export const within = ({ start, end }, pixel) =>
  pixel >= Math.min(start, end) - 0.01 && pixel <= Math.max(start, end) + 0.01;

/** @param {Geometry} geometry Lines and markers grow with the type. */
export const zoom = (geometry) => geometry.fontSize / 13;
