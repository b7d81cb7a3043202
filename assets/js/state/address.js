// The address bar and the browser's history. A view, a lesson or a step is an entry, and any other
// change rewrites the entry. The current entry also holds the work done elsewhere, for a reload.
// An older entry only says where to go: what is shown there is that place's latest work.
import { all, one } from "../page/dom.js";
import { linkQuery } from "./link.js";
import { memory } from "./memory.js";
import { motion, state, subscribe } from "./state.js";
import { arrive, placeOf, recall, resume, viewLinks, viewOf } from "./views.js";

// Safari refuses more than 100 changes of address in 30 seconds, and says so by throwing.
const INTERVAL_MS = 400;

/** The place of the current entry. It is empty while the page has yet to catch up with one. */
let place = "";
/** From the press of Back until its state is read, the entry is not this state's to rewrite. */
let travelling = false;
let timer = 0;

function title() {
  const view = viewOf(state);
  const name = state.lesson ? `${state.lesson} ${state.step}` : one(`[data-view=${view}]`).text;
  return view === "explore" ? "SIR Lab" : `${name} · SIR Lab`;
}

function write() {
  clearTimeout(timer);
  timer = 0;
  const moved = place !== "" && place !== placeOf(state);
  if (travelling && !moved) return;
  const query = linkQuery(state);
  const search = query && `?${query}`;
  const entry =
    motion && !moved ? history.state : { place: placeOf(state), links: viewLinks(), work: memory };
  try {
    if (moved) history.pushState(entry, "", location.pathname + search);
    else if (search !== location.search || JSON.stringify(entry) !== JSON.stringify(history.state))
      history.replaceState(entry, "", location.pathname + search);
  } catch {
    timer = setTimeout(write, INTERVAL_MS);
    return;
  }
  [place, travelling] = [placeOf(state), false];
  if (!motion) document.title = title();
}

/** Keep the address in step with the state, and the state with Back and Forward. */
export function keepAddress() {
  recall(history.state?.links ?? []);
  const save = () => {
    if (motion) timer ||= setTimeout(write, INTERVAL_MS);
    else write();
  };
  subscribe(save);
  document.addEventListener("lab:memory", save);
  window.addEventListener("popstate", () => {
    travelling = true;
    for (const dialog of all("dialog[open]")) dialog.close();
    const coming = resume(history.state?.place ?? "", location.search.slice(1));
    arrive(coming, () => ([place, travelling] = ["", false]));
  });
}
