// Undo and redo. A whole drag is one step, and changes of view, theme or playback are none.
import { action, one } from "./dom.js";
import { linkQuery } from "./link.js";
import { change, DEFAULTS, motion, state, subscribe } from "./state.js";
import { PLACE } from "./switches.js";

const MOST_STEPS = 200;
const NAMES = Object.keys(DEFAULTS).filter((name) => ![...PLACE, "until", "hide"].includes(name));

/** @type {State[]} */
let steps = [];
let at = -1;

/** @param {number} by -1 to undo, and 1 to redo. */
export function travel(by) {
  if (motion) change();
  if (!steps[at + by]) return;
  at += by;
  change(Object.fromEntries(NAMES.map((name) => [name, steps[at][name]])));
}

export function connectHistory() {
  action("undo", () => travel(-1));
  action("redo", () => travel(1));
  subscribe(() => {
    if (motion) return;
    if (at < 0 || linkQuery(steps[at], NAMES) !== linkQuery(state, NAMES)) {
      steps = [...steps.slice(0, at + 1), state].slice(-MOST_STEPS);
      at = steps.length - 1;
    }
    one("#undo").disabled = at === 0;
    one("#redo").disabled = at === steps.length - 1;
  });
}
