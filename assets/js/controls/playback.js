// Playing, stepping and scrubbing through time, and hiding the curves so that a class can predict.
import { action, on, one, setText } from "../page/dom.js";
import { overlays, plots, redraw, shown } from "../drawing/render.js";
import { change, motion, state, subscribe } from "../state/state.js";
import { EXPLORING } from "./switches.js";

const PLAY_MS = 12000;
const STEPS = 100;
const CALM_STEPS = 12;
const calm = matchMedia("(prefers-reduced-motion: reduce)");

/** @type {number | null} The day while it runs or is scrubbed. At rest it is `state.until`. */
let running = null;
let frameRequest = 0;

/** The day to which the curves show: null for all of them, and below 0 for none. */
export const unrolledTo = () => running ?? state.until ?? (state.hide === "on" ? -1 : null);

/** Playback runs through the days in sight. */
function inSight() {
  const [first, last] = shown?.window ?? [0, shown?.span ?? 1];
  return { first, last, length: last - first };
}

/** @param {number} day */
function tidy(day) {
  const { first, last } = inSight();
  return day >= last ? last : Number(Math.max(day, first).toPrecision(first ? 8 : 6));
}

/**
 * The part of a line, or of a row of points, up to a day.
 * @param {Numbers} times
 * @param {Numbers[]} parts Values at those times.
 * @param {number} day
 * @param {boolean} joined Whether to end between two samples.
 */
function upTo(times, parts, day, joined) {
  const next = Array.from(times).findIndex((time) => time > day);
  return parts.map((values) => {
    const kept = Array.from(values).filter((_, index) => times[index] <= day);
    if (!joined || next < 1) return kept;
    const part = (day - times[next - 1]) / (times[next] - times[next - 1]);
    return [...kept, values[next - 1] + part * (values[next] - values[next - 1])];
  });
}

/**
 * @param {string} name
 * @param {Drawing} drawing
 * @returns {Drawing}
 */
function unroll(name, drawing) {
  const day = unrolledTo();
  if (day === null || !shown?.plots["time-series"] || day >= inSight().last) return drawing;
  /** @type {Drawing["marks"]} */
  const marks = {};
  for (const [role, mark] of Object.entries(drawing.marks)) {
    const { result, kind } = plots[name].styles[role];
    const part = result === "unrolls" ? upTo(mark[0], mark, day, kind === "line") : mark;
    const held = result === "ends" || (result === "hints" && state.hide === "on");
    if (!held && part[0].length) marks[role] = part;
  }
  if (name === "phase-portrait") {
    const { susceptible, infected, peak } = shown.plots["time-series"].marks;
    marks.orbit = upTo(infected[0], [susceptible[1], infected[1]], day, true);
    if (drawing.marks.peak && peak?.[0][0] <= day) marks.peak = drawing.marks.peak;
  }
  // The time above capacity is part of the outcome, too.
  const labels = drawing.labels.map((label) =>
    label.role === "capacity" ? { ...label, text: "capacity" } : label,
  );
  return { ...drawing, marks, labels };
}

function show() {
  const [day, lab, scrub] = [unrolledTo(), one("#lab"), one("#scrub")];
  const { first, last, length } = inSight();
  lab.classList.toggle("unrolling", day !== null && day >= 0);
  lab.classList.toggle(
    "concealed",
    EXPLORING.includes(state.view) && state.hide === "on" && (day ?? 0) < last,
  );
  setText(one("#play"), frameRequest ? "Pause" : "Play");
  const fraction = Math.min(Math.max(((day ?? 0) - first) / length, 0), 1);
  scrub.value = String(Math.round(fraction * scrub.max));
  scrub.style.setProperty("--filled", String(fraction));
  if (!frameRequest) scrub.ariaValueText = `day ${tidy(day ?? 0)}`;
  redraw("move");
}

function stop() {
  cancelAnimationFrame(frameRequest);
  [frameRequest, running] = [0, null];
}

/** @param {number} day */
function restAt(day) {
  stop();
  change({ until: tidy(day) });
}

export function playOrPause() {
  if (!shown) return;
  if (frameRequest) return restAt(running ?? 0);
  const done = ((state.until ?? 0) - inSight().first) / inSight().length;
  let progress = done > 0 && done < 1 ? done : 0;
  let last = performance.now();
  const tick = () => {
    const now = performance.now();
    [progress, last] = [progress + Math.min(now - last, 250) / PLAY_MS, now];
    const { first, length } = inSight();
    if (progress >= 1) return restAt(Infinity);
    // For those who ask for less motion, it is a slow slide show.
    running =
      first + length * (calm.matches ? Math.floor(progress * CALM_STEPS) / CALM_STEPS : progress);
    frameRequest = requestAnimationFrame(tick);
    show();
  };
  tick();
}

/** @param {number} by Steps of a round length, about a hundredth of the span. */
export function step(by) {
  const length = 10 ** Math.round(Math.log10(inSight().length / STEPS));
  restAt((Math.round(Math.max(unrolledTo() ?? 0, inSight().first) / length) + by) * length);
}

export function showAll() {
  stop();
  change({ until: null, hide: "off" });
}

export function connectPlayback() {
  overlays.push(unroll);
  action("play", playOrPause);
  action("step", (button) => step(Number(button.dataset.by)));
  action("unroll", () => {
    showAll();
    one("#play").focus();
  });
  const scrubbed = () =>
    inSight().first + (one("#scrub").valueAsNumber / one("#scrub").max) * inSight().length;
  on("input", "#scrub", () => {
    stop();
    running = scrubbed();
    show();
  });
  on("change", "#scrub", () => restAt(scrubbed()));
  let hidden = "";
  subscribe(() => {
    if (motion) return;
    // Hiding the curves starts the prediction afresh.
    const hiding = hidden === "off" && state.hide === "on";
    hidden = state.hide;
    if (hiding) stop();
    if (hiding && state.until !== null) change({ until: null });
    else show();
  });
  document.addEventListener("lab:settled", () => unrolledTo() === null || show());
  document.addEventListener("lab:reset", () => {
    stop();
    show();
  });
}
