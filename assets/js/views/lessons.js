// The Lessons view: moving between steps, sending answers, and showing progress.
import { all, on, one, setText } from "../page/dom.js";
import { readLink, scenarioQuery } from "../state/link.js";
import { post } from "../server/rpc.js";
import { markDone, stepsDone } from "../state/progress.js";
import { state, subscribe } from "../state/state.js";
import { arrive, viewOf } from "../state/views.js";

/** The step in the panel, whether it has been missed, and whether it waits for a guess. */
let place = "";
let missed = false;
let guessing = false;
/** The same step, or nothing while another view is open. */
let inSight = "";

/** @param {boolean} waiting */
function conceal(waiting) {
  guessing = waiting;
  one("#lab").classList.toggle("guessing", guessing && Boolean(inSight));
}

function showProgress() {
  for (const link of all("#lesson [data-lesson]")) {
    const [done, steps] = [stepsDone(link.dataset.lesson).length, Number(link.dataset.steps)];
    setText(link.nextElementSibling, done >= steps ? "✓ done" : done ? `${done} of ${steps}` : "");
  }
  for (const link of all("#lesson [data-step]")) {
    const done = stepsDone(place.split("/")[0]).includes(Number(link.dataset.step));
    link.classList.toggle("done", done);
    link.ariaLabel = `Step ${link.dataset.step}${done ? ", done" : ""}`;
  }
}

/** A step that is left for another view stays as it is, with its answer and feedback. */
async function show() {
  const wanted = viewOf(state) === "lessons" ? `${state.lesson}/${state.step}` : "";
  if (wanted === inSight) return;
  const arriving = inSight === "";
  inSight = wanted;
  one("#lessons").hidden = !wanted;
  one("#lab").classList.toggle("learning", Boolean(wanted));
  if (!wanted || wanted === place) return conceal(guessing);
  [place, missed] = [wanted, false];
  conceal(false);
  window.dash_clientside.set_props("feedback", { children: null });
  one("#lesson").inert = true;
  await post("lesson", { lesson: state.lesson, step: state.step });
  one("#lesson").inert = false;
  showProgress();
  conceal(all("#answer[data-conceal]").length > 0);
  if (!inSight) return;
  one(".beside").scrollTop = 0;
  if (one("#lab").classList.contains("stacked")) one("#lesson").scrollIntoView();
  if (!arriving) one("#lesson h2").focus();
}

/** @param {HTMLFormElement} form */
async function check(form) {
  const [{ lesson, step }, asked] = [state, place];
  const answer = String(new FormData(form).get("answer") ?? "");
  const link = scenarioQuery(state);
  const result = await post("answer", { lesson, step, answer, link, missed: missed ? "yes" : "" });
  if (result === "right") markDone(lesson, Number(step));
  if (asked !== place) return window.dash_clientside.set_props("feedback", { children: null });
  if (result !== "unread") conceal(false);
  missed ||= result === "wrong";
  showProgress();
  one("#feedback").scrollIntoView({ block: "nearest" });
}

export function connectLessons() {
  on("click", "[data-go]", (link, event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    arrive(readLink(link.search.slice(1)));
  });
  on("submit", "#answer", (form, event) => {
    event.preventDefault();
    check(form);
  });
  subscribe(show);
}
