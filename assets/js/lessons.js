// The Lessons view: moving between steps, sending answers, and showing progress.
import { all, on, one, setText } from "./dom.js";
import { readLink, scenarioQuery } from "./link.js";
import { post } from "./mail.js";
import { markDone, stepsDone } from "./progress.js";
import { change, state, subscribe } from "./state.js";
import { kept } from "./switches.js";

/** The step on screen, and whether the student has missed it already. */
let place = "";
let missed = false;

function showProgress() {
  for (const link of all("#lesson [data-lesson]")) {
    const [done, steps] = [stepsDone(link.dataset.lesson).length, Number(link.dataset.steps)];
    setText(link.nextElementSibling, done >= steps ? "✓ done" : done ? `${done} of ${steps}` : "");
  }
  for (const link of all("#lesson [data-step]")) {
    const done = stepsDone(state.lesson).includes(Number(link.dataset.step));
    link.classList.toggle("done", done);
    link.ariaLabel = `Step ${link.dataset.step}${done ? ", done" : ""}`;
  }
}

async function show() {
  const wanted = state.view === "lessons" || state.lesson ? `${state.lesson}/${state.step}` : "";
  if (wanted === place) return;
  const arriving = place === "";
  [place, missed] = [wanted, false];
  const lab = one("#lab");
  one("#lessons").hidden = !wanted;
  lab.classList.toggle("learning", Boolean(wanted));
  lab.classList.remove("guessing");
  if (!wanted) return;
  window.dash_clientside.set_props("feedback", { children: null });
  one("#lesson").inert = true;
  await post("lesson", { lesson: state.lesson, step: state.step });
  one("#lesson").inert = false;
  showProgress();
  lab.classList.toggle("guessing", all("#answer[data-conceal]").length > 0);
  one(".beside").scrollTop = 0;
  if (lab.classList.contains("stacked")) one("#lesson").scrollIntoView();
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
  if (result !== "unread") one("#lab").classList.remove("guessing");
  missed ||= result === "wrong";
  showProgress();
  one("#feedback").scrollIntoView({ block: "nearest" });
}

export function connectLessons() {
  on("click", "[data-go]", async (link, event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    change({
      ...(await readLink(link.search.slice(1))),
      ...kept(["theme", "keys", "present", "embed"]),
    });
    document.dispatchEvent(new Event("lab:reset"));
  });
  on("submit", "#answer", (form, event) => {
    event.preventDefault();
    check(form);
  });
  subscribe(show);
}
