// The Fit view: choosing an outbreak, pressing Fit, and the map of the misfit.
import { action, on, one, setText } from "./dom.js";
import { encode, linkQuery } from "./link.js";
import { post } from "./mail.js";
import { extras, overlays, plots, redraw } from "./stage.js";
import { change, motion, state, subscribe } from "./state.js";
import { opening } from "./switches.js";

const PROBLEM = ["outbreak", "data", "kind", "last_day", "loss", "fixed", "fit_reporting"];
const PATIENCE_MS = 20000;
const INVITATION = "Press Fit for the best values, their intervals and a map of the misfit.";

/** What a fit's result depends on: the data, the method, and the values that are held. */
const problem = () =>
  encode(state, [
    ...PROBLEM,
    ...state.fixed,
    ...(state.fit_reporting === "on" ? [] : ["reporting"]),
  ]);

/** The problem whose result is on screen. */
let solved = "";

function clear() {
  solved = "";
  delete extras["misfit-map"];
  plots["misfit-map"].clear();
  window.dash_clientside.set_props("fit-result", { children: null });
  setText(one("#misfit-map-description"), "No fit has been made yet.");
  setText(one("#fit-note"), INVITATION);
}

/** @param {HTMLElement} button */
async function fit(button) {
  if (button.ariaDisabled === "true") return;
  clear();
  const asked = problem();
  button.ariaDisabled = "true";
  setText(button, "Fitting…");
  setText(one("#fit-note"), "Fitting from several starts…");
  const reply = await post("fit", { link: linkQuery(state) }, PATIENCE_MS);
  button.ariaDisabled = "false";
  setText(button, "Fit");
  if (problem() !== asked || state.view !== "fit") return clear();
  solved = asked;
  setText(one("#fit-note"), "");
  if (!reply) return;
  change(reply.changes);
  const map = await post(
    "map",
    { link: linkQuery(state), ridge: reply.ridge ? "yes" : "" },
    PATIENCE_MS,
  );
  if (solved !== asked) return;
  if (!map) return setText(one("#fit-note"), "The map would take more work than is allowed.");
  for (const role in map.marks) {
    map.marks[role] = map.marks[role].map((/** @type {number[]} */ part) =>
      part.map((value) => value ?? NaN),
    );
  }
  extras["misfit-map"] = map;
  setText(one("#misfit-map-description"), map.description);
  redraw("settle");
}

export function connectFit() {
  action("fit", fit);
  on("change", "[data-menu=outbreak]", async (menu) => change(await opening("fit", menu.value)));
  overlays.push((name, drawing) =>
    name === "misfit-map"
      ? { ...drawing, marks: { ...drawing.marks, sliders: [[state.gamma], [state.beta]] } }
      : drawing,
  );
  subscribe(() => !motion && solved && solved !== problem() && clear());
  setText(one("#fit-note"), INVITATION);
}
