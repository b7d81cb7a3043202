// The display options, and the buttons that set or reset the state.
import { action, all, on, one } from "./dom.js";
import { applyQuery } from "./link.js";
import { notify } from "./notices.js";
import { change, DEFAULTS, motion, state, subscribe } from "./state.js";

export function connectSwitches() {
  on("change", "[data-option]", (input) => change({ [input.dataset.option]: input.value }));
  action("set", (button) => applyQuery(button.dataset.link ?? ""));
  action("reset", () => {
    notify("link", "");
    change(DEFAULTS);
    document.dispatchEvent(new Event("lab:reset"));
  });
  const births = one(".control.rho");
  subscribe(() => {
    births.classList.toggle("idle", state.mu === 0);
    if (motion) return;
    for (const input of all("[data-option]"))
      input.checked = state[input.dataset.option] === input.value;
  });
}
