// The Fit view: choosing an outbreak, pressing Fit, and the map of the misfit. A result is kept for
// the problem that it solves, and is in sight only while the page poses that problem.
import { action, on, one, setText } from "../page/dom.js";
import { editsChecked } from "../server/edits.js";
import { encode, linkQuery, scenarioQuery } from "../state/link.js";
import { memory, saveMemory } from "../state/memory.js";
import { post } from "../server/rpc.js";
import { extras, overlays, plots, redraw } from "../drawing/render.js";
import { change, motion, state, subscribe } from "../state/state.js";
import { opening } from "../controls/switches.js";
import { deliver, latest } from "../state/views.js";

const PROBLEM = ["outbreak", "data", "kind", "last_day", "loss", "fixed", "fit_reporting"];
const PATIENCE_MS = 20000;
const MOST_RESULTS = 20;
const NOTES = {
  none: "Press Fit for the best values, their intervals and a map of the misfit.",
  fitting: "Fitting from several starts…",
  left: "The sliders have left the best fit, so its table is put away.",
  unmapped: "The map would take more work than is allowed.",
};

/**
 * @typedef {object} Result
 * @property {unknown} shown Dash components: the table, or why there is none.
 * @property {State} [changes] The best values.
 * @property {boolean} [ridge]
 * @property {any} [map] Null if it is too costly.
 */

/** @type {Map<string, Result>} */
const results = new Map();
/** @type {{table?: Result, map?: unknown}} What is on screen. */
const drawn = {};
/** The problem that the server is working on. */
let fitting = "";

/** @param {State} values What a fit depends on: the data, the method, and the values held. */
const problemOf = (values) =>
  encode(values, [
    ...PROBLEM,
    ...values.fixed,
    ...(values.fit_reporting === "on" ? [] : ["reporting"]),
  ]);

/** @param {State} values */
const curveOf = (values) => `${scenarioQuery({ ...values, days: null })} ${values.reporting}`;

/** @param {any} map */
function showMap(map) {
  if (map === drawn.map) return;
  drawn.map = map;
  delete extras["misfit-map"];
  plots["misfit-map"].clear();
  setText(one("#misfit-map-description"), map?.description ?? "No fit has been made yet.");
  if (!map) return;
  extras["misfit-map"] = map;
  redraw("settle");
}

function show() {
  if (state.view !== "fit") return;
  const result = results.get(problemOf(state));
  // A reload forgets a result, but the same link gives the same one again.
  const made = memory.fits[problemOf(state)];
  if (made && !result && !fitting && !motion) return void solve(made, { moveSliders: false });
  const left = Boolean(result?.changes && curveOf(result.changes) !== curveOf(state));
  const table = left ? undefined : result;
  if (table !== drawn.table) {
    drawn.table = table;
    // Dash may change the components that it is given.
    const children = table ? structuredClone(table.shown) : null;
    window.dash_clientside.set_props("fit-result", { children });
  }
  showMap(result?.map);
  if (one("#refit").hidden === left) one("#refit").hidden = !left;
  let note = left ? NOTES.left : "";
  if (!result) note = fitting === problemOf(state) ? NOTES.fitting : NOTES.none;
  else if (result.map === null) note = `${note} ${NOTES.unmapped}`;
  setText(one("#fit-note"), note);
}

/** @param {string} problem Nothing, once the work is done. */
function workOn(problem) {
  fitting = problem;
  one("#fit").setAttribute("aria-disabled", String(Boolean(problem)));
  setText(one("#fit"), problem ? "Fitting…" : "Fit");
  show();
}

/**
 * Record the link from which a fit was made, and forget the oldest beyond the limit.
 * @param {string} problem
 * @param {string} link
 */
function recordFit(problem, link) {
  const fits = Object.entries({ ...memory.fits, [problem]: link });
  memory.fits = Object.fromEntries(fits.slice(-MOST_RESULTS));
  saveMemory();
}

/**
 * Solve the problem that the page poses, and then map it.
 * @param {string} start The link to fit from.
 * @param {{moveSliders: boolean}} how
 */
async function solve(start, { moveSliders }) {
  const [origin, problem] = [state, problemOf(state)];
  results.delete(problem);
  workOn(problem);
  /** @type {Result} */
  const result = await post("fit", { link: start }, PATIENCE_MS);
  results.set(problem, result);
  if (results.size > MOST_RESULTS) results.delete(results.keys().next().value ?? "");
  if (result.changes) {
    recordFit(problem, start);
    if (moveSliders && problemOf(latest(origin)) === problem) deliver(origin, result.changes);
  }
  workOn("");
  if (!result.changes) return;
  const link = linkQuery({ ...origin, ...result.changes });
  const map = await post("map", { link, ridge: result.ridge ? "yes" : "" }, PATIENCE_MS);
  for (const role in map?.marks) {
    map.marks[role] = map.marks[role].map((/** @type {number[]} */ part) =>
      part.map((value) => value ?? NaN),
    );
  }
  result.map = map;
  show();
}

export function connectFit() {
  action("fit", async () => {
    await editsChecked();
    if (!fitting) solve(linkQuery(state), { moveSliders: true });
  });
  action("refit", () => {
    change(results.get(problemOf(state))?.changes);
    one("#fit").focus();
  });
  on("change", "[data-menu=outbreak]", async (menu) =>
    deliver(state, await opening("fit", menu.value)),
  );
  overlays.push((name, drawing) =>
    name === "misfit-map"
      ? { ...drawing, marks: { ...drawing.marks, sliders: [[state.gamma], [state.beta]] } }
      : drawing,
  );
  subscribe(show);
}
