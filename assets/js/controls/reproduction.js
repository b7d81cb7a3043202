// Setting ℛ₀ itself, by typing it or by dragging its point along the final-size curve. Either sets
// β, at a rate of exchange that the server gives.
import { plots, shown } from "../drawing/render.js";
import { on, one, setText } from "../page/dom.js";
import { checked } from "../server/edits.js";
import { prepare } from "../server/frames.js";
import { scenarioQuery } from "../state/link.js";
import { change, DEFAULTS, motion, move, state } from "../state/state.js";

const REACH = { mouse: 14, touch: 26 };
const HIGHEST_BETA = 100;

/** The β that gives ℛ₀ = 1, and the scenario for which that is so. */
let exchange = { query: "?", beta: 0 };
const others = () => scenarioQuery({ ...state, beta: DEFAULTS.beta });

async function askExchange() {
  const query = others();
  if (exchange.query === query) return;
  const mine = (exchange = { query, beta: 0 });
  mine.beta = (await checked("R0", "1", { link: query })).value ?? 0;
}

function connectBox() {
  const box = one("#R0-box");
  let typed = false;
  /** @param {string} message */
  const complain = (message) => {
    setText(one("#R0-error"), message);
    box.setAttribute("aria-invalid", String(Boolean(message)));
  };
  const show = () => {
    typed = false;
    box.value = shown?.texts.R0 ?? "";
    complain("");
  };
  const commit = async () => {
    if (!typed) return;
    const { value, error } = await checked("R0", box.value.trim(), { link: others() });
    complain(error?.message ?? "");
    if (error) return;
    typed = false;
    change({ beta: value });
  };
  box.addEventListener("input", () => (typed = true));
  box.addEventListener("focus", () => box.select());
  box.addEventListener("blur", commit);
  box.addEventListener("keydown", (/** @type {KeyboardEvent} */ { key }) => {
    if (key === "Enter") commit();
    if (key === "Escape") show();
  });
  document.addEventListener("lab:settled", () => typed || show());
  document.addEventListener("lab:reset", show);
  on("click", ".headline.reproduction", () => {
    box.closest("details").open = true;
    box.focus();
  });
}

function connectDrag() {
  const plot = plots["final-size"];
  /** @type {{gesture: Gesture, stopAt: (pixel: number) => number} | null} */
  let held = null;
  /** @param {PointerEvent} event */
  const pixelOf = (event) => event.clientX - plot.element.getBoundingClientRect().left;

  /** @param {PointerEvent} event The gesture, if the pointer is on the current point or its line. */
  const grip = (event) => {
    const [scale, { beta, query }] = [plot.geometry?.x, exchange];
    if (!scale || !beta || query !== others()) return null;
    const reach = event.pointerType === "touch" ? REACH.touch : REACH.mouse;
    const here = Math.min(scale.pixel(state.beta / beta), scale.end);
    if (Math.abs(here - pixelOf(event)) > reach) return null;
    const widest = Math.min(scale.axis.range[1], HIGHEST_BETA / beta);
    const power = 10 ** Math.floor(Math.log10(widest / 100));
    const step = power * ([5, 2].find((factor) => widest / (power * factor) >= 100) ?? 1);
    // The last stop lies inside the axis, which would otherwise grow under the hand.
    const count = Math.floor(widest / step);
    return {
      /** @type {Gesture} */
      gesture: {
        name: `R0 ${step} ${count}`,
        count,
        changesAt: (index) => ({ beta: Number((index * step * beta).toPrecision(15)) }),
      },
      stopAt: (/** @type {number} */ x) =>
        Math.min(Math.max(Math.round(scale.value(x) / step), 0), count - 1),
    };
  };

  plot.element.addEventListener("pointerdown", async (event) => {
    if (event.button !== 0) return;
    plot.element.setPointerCapture(event.pointerId);
    await askExchange();
    if (plot.element.hasPointerCapture(event.pointerId)) held = grip(event);
  });
  plot.element.addEventListener("pointermove", (event) => {
    if (held) return move(held.gesture, held.stopAt(pixelOf(event)));
    if (motion) return;
    askExchange();
    const found = grip(event);
    plot.element.style.cursor = found ? "ew-resize" : "";
    if (found) prepare(found.gesture, found.stopAt(pixelOf(event)));
  });
  plot.element.addEventListener("lostpointercapture", () => {
    if (held && motion) change();
    held = null;
  });
}

export function connectReproduction() {
  connectBox();
  connectDrag();
}
