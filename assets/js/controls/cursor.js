// One moment of the epidemic, marked in the time series and in the phase portrait at once.
import { one, setText } from "../page/dom.js";
import { within } from "../drawing/geometry.js";
import { unrolledTo } from "./playback.js";
import { overlays, plots, redraw, shown } from "../drawing/render.js";
import { state } from "../state/state.js";

/** @type {number | null} The day under the pointer. */
let hovered = null;

/**
 * The sample nearest to a day. Samples are exact; values between them would not be.
 * @param {Numbers} times
 * @param {number} wanted
 */
function sampleAt(times, wanted) {
  let index = 0;
  while (index + 1 < times.length && wanted - times[index] > times[index + 1] - wanted) index++;
  return index;
}

/**
 * @param {number} value
 * @param {number} digits
 */
const rounded = (value, digits = 3) =>
  value.toLocaleString("en", { maximumSignificantDigits: digits });

/** @param {number} share */
function amount(share) {
  const people = share * state.population;
  if (people < 1 - 1e-6 && share > 0) return "< 1 person";
  if (state.units === "people")
    return people.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
  return share < 1 && share >= 0.9995 ? "> 99.9%" : `${rounded(100 * share)}%`;
}

/**
 * @param {string} name
 * @param {Drawing} drawing
 * @returns {Drawing}
 */
function mark(name, drawing) {
  const series = shown?.plots["time-series"]?.marks;
  const readout = one("#readout");
  const last = unrolledTo();
  const day = last === null ? hovered : last < 0 ? null : Math.min(hovered ?? last, last);
  if (day === null || !series || day < (shown?.window?.[0] ?? -Infinity)) {
    setText(readout, "");
    return drawing;
  }
  const index = sampleAt(series.infected[0], day);
  const at = (/** @type {string} */ role) => series[role][1][index];
  const time = series.infected[0][index];
  const marks = { ...drawing.marks };
  if (name === "phase-portrait") marks.cursor = [[at("susceptible")], [at("infected")]];
  if (name === "time-series") {
    const named = Object.entries(plots[name].styles).filter(
      ([role, style]) => style.name && series[role] && !state.without.includes(style.curve),
    );
    const curves = named.filter(([, style]) => !style.strip).map(([role]) => role);
    marks["cursor-line"] = [[time, time], [0, 2]]; // prettier-ignore
    marks.cursor = [curves.map(() => time), curves.map(at)];
    const values = named.map(
      ([role, style]) => `${style.name} ${style.strip ? rounded(at(role)) : amount(at(role))}`,
    );
    setText(readout, [`Day ${rounded(time, 7)}`, ...values].join("\u2003"));
  }
  return { ...drawing, marks };
}

export function connectCursor() {
  const plot = plots["time-series"];
  /** @param {PointerEvent} event */
  const point = (event) => {
    const pixel = event.clientX - plot.element.getBoundingClientRect().left;
    const scale = plot.geometry?.x;
    hovered =
      scale && event.type !== "pointerleave" && within(scale, pixel) ? scale.value(pixel) : null;
    redraw("move");
  };
  for (const type of /** @type {const} */ (["pointermove", "pointerdown", "pointerleave"])) {
    plot.element.addEventListener(type, point);
  }
  overlays.push(mark);
}
