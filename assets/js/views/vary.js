// Varying one parameter: the choosers of its range, and what the fan needs of the page.
import { action, all, one, setText } from "../page/dom.js";
import { checked } from "../server/edits.js";
import { overlays, plots, redraw, shown } from "../drawing/render.js";
import { change, motion, state, subscribe } from "../state/state.js";
import { deliver } from "../state/views.js";

const FAN = ["fan", "varied-peak", "varied-size"];
/** The marks that give nothing away while a class predicts. */
const GIVEN = ["periods", "campaigns", "capacity", "guide"];

let turn = 0;

/** @returns {string[]} The parameter and the two ends, or one empty name. */
const parts = () => state.vary.split(":");

/** @param {HTMLElement} chooser */
function connect(chooser) {
  const menu = one("select", chooser);
  const boxes = all("input", chooser);
  /** @type {Set<HTMLInputElement>} */
  const typed = new Set();
  /** @type {string | undefined} */
  let held;

  /** @param {string} message */
  const complain = (message) => {
    setText(one(".error", chooser), message);
    for (const box of boxes) {
      box.setAttribute("aria-invalid", String(Boolean(message) && typed.has(box)));
    }
  };
  /** @param {HTMLInputElement[]} [spared] Boxes in which the user has gone on typing. */
  const show = (spared = []) => {
    const [name, ...ends] = parts();
    held = state.vary;
    menu.value = name;
    boxes.forEach((box, index) => {
      if (spared.includes(box)) return;
      typed.delete(box);
      const text = name && String(Number(Number(ends[index]).toPrecision(7)));
      if (box.value !== text) box.value = text;
    });
    setText(one(".note", chooser), menu.selectedOptions[0].dataset.unit ?? "");
    complain("");
  };
  /** @param {string} text */
  const ask = async (text) => {
    const [mine, before] = [++turn, boxes.map((box) => box.value)];
    const answer = text ? await checked("vary", text) : { value: "" };
    if (mine !== turn) return;
    if (answer.error) return complain(answer.error.message.replace(/^In vary, /, "Not used: "));
    held = answer.value;
    change({ vary: answer.value });
    show(boxes.filter((box, index) => box.value !== before[index]));
  };
  const commit = () => {
    const [name, ...ends] = parts();
    const texts = boxes.map((box, index) => (typed.has(box) ? box.value.trim() : ends[index]));
    if (name && typed.size) ask([name, ...texts].join(":"));
  };

  menu.addEventListener("change", () => ask(menu.value && `${menu.value}~${state[menu.value]}`));
  for (const box of boxes) {
    box.addEventListener("input", () => typed.add(box));
    box.addEventListener("focus", () => box.select());
    box.addEventListener("blur", commit);
    box.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
      if (event.key === "Enter") commit();
      if (event.key === "Escape") show();
    });
  }
  document.addEventListener("lab:reset", () => {
    turn++;
    show();
  });
  subscribe(() => state.vary === held || show());
}

/**
 * These axes fit their curves closely. So in a drag they give way to a curve that outgrows them,
 * and to another quantity.
 * @param {string} name
 * @param {Drawing & {highest?: number}} drawing
 * @returns {Drawing}
 */
function adjust(name, drawing) {
  if (!FAN.includes(name)) return drawing;
  const [now, wanted] = [plots[name].axes?.y, drawing.axes?.y];
  const outgrown = now && (drawing.highest ?? 0) > now.range[1];
  // Asked for after this drawing, which would otherwise cancel it.
  if (outgrown || now?.title !== wanted?.title) queueMicrotask(() => motion && redraw("settle"));
  if (state.hide !== "on" || !one("#lab").matches(".concealed")) return drawing;
  const marks = Object.entries(drawing.marks).filter(([role]) => GIVEN.includes(role));
  return { ...drawing, marks: Object.fromEntries(marks) };
}

/** Bring the varied parameter's own control into sight, in its fold and in the presenter's strip. */
function featureControl() {
  let [featured, restore] = ["", () => {}];
  subscribe(() => {
    if (motion) return;
    const name = state.view === "explore" ? parts()[0] : "";
    if (name === featured) return;
    restore();
    [featured, restore] = [name, () => {}];
    if (!name) return;
    const control = one(`[data-control=${name}]`);
    const before = control.dataset.featured ?? "";
    control.dataset.featured = "explore";
    restore = () => (control.dataset.featured = before);
    control.closest("details")?.setAttribute("open", "");
  });
}

export function connectVary() {
  const pane = one("#vary-pane");
  all(".chooser").forEach(connect);
  overlays.push(adjust);
  featureControl();
  action("start-varying", async () => {
    if (one("#more").matches(":popover-open")) one("#more").hidePopover();
    const origin = state;
    deliver(origin, { vary: (await checked("vary", `beta~${origin.beta}`)).value ?? "" });
    all(".chooser select")
      .findLast((menu) => menu.checkVisibility())
      ?.focus({ preventScroll: true });
  });
  action("stop-varying", () => {
    turn++;
    change({ vary: "", fill: FAN.includes(state.fill) ? "none" : state.fill });
  });
  // The focus must not vanish with the pane.
  let focused = false;
  document.addEventListener("focusin", (event) => (focused = pane.contains(event.target)));
  subscribe(() => {
    if (!focused || state.vary) return;
    focused = false;
    requestAnimationFrame(() => one(".explore .enlarge").focus({ preventScroll: true }));
  });
  // A saved picture takes its title from here.
  document.addEventListener("lab:settled", () => {
    if (!shown?.plots.fan) return;
    for (const name of FAN) plots[name].element.ariaLabel = shown.texts[`${name}-title`];
  });
}
