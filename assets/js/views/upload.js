// The user's own file. It stays in the browser, and is sent again whenever a choice changes.
import { config } from "../state/config.js";
import { all, on, one, setText } from "../page/dom.js";
import { withShare } from "../state/shares.js";
import { motion, state, subscribe } from "../state/state.js";
import { deliver, latest } from "../state/views.js";

const MAX_BYTES = 20 * 2 ** 20;
const MOST_FAILURES = 4;
const BUSY = "The server is reading another large file. Yours will be sent again by itself.";
const AWAY = "The server did not answer. Trying again…";

/** @type {Blob | null} */
let file = null;
/** @type {string | null} The counts that were on the plot once the file had been read. */
let counts = null;
let underWay = new AbortController();

/** @param {string} name */
const entry = (name) => one(`[data-reading=${name}] :is(select, input)`);

/**
 * @param {HTMLSelectElement} menu
 * @param {[value: string, text: string][]} choices
 * @param {string} chosen
 */
function fill(menu, choices, chosen) {
  menu.replaceChildren(...choices.map(([value, text]) => new Option(text, value)));
  menu.value = chosen;
}

function choices() {
  const query = new URLSearchParams({ v: config.release });
  for (const name of ["sheet", "value", "from", "to", "dates", "decimal", "weeks"])
    query.set(name, entry(name).value);
  for (const column of JSON.parse(entry("time").value || "[]")) query.append("time", column);
  for (const menu of all("#regions select").filter((region) => region.selectedIndex > 0)) {
    query.append("column", menu.dataset.column);
    query.append("equals", menu.value);
  }
  return query;
}

/**
 * Offer what the file has. Its names are only ever set as text.
 * @param {any} answer
 */
function offer({ menus, regions, chosen }) {
  for (const name of ["sheet", "value", "time"]) {
    const value = (/** @type {any} */ choice) =>
      name === "time" ? JSON.stringify(choice) : choice;
    const options = menus[name].map((/** @type {any} */ choice) => [
      value(choice),
      [choice].flat().join(" + "),
    ]);
    fill(entry(name), options, chosen[name] ? value(chosen[name]) : entry(name).value);
    entry(name).parentElement.hidden = !options.length;
  }
  one("#regions").replaceChildren(
    ...regions.map((/** @type {[string, string[]]} */ [column, values]) => {
      const label = Object.assign(document.createElement("label"), { className: "field" });
      const menu = document.createElement("select");
      menu.dataset.column = column;
      menu.append(
        new Option("All, summed", "\n"),
        ...values.map((value) => new Option(value || "(blank)", value)),
      );
      label.append(Object.assign(document.createElement("span"), { textContent: column }), menu);
      return label;
    }),
  );
}

/** @param {string} message */
const failure = (message) => ({ error: { message } });

/**
 * @param {boolean} reading
 * @param {string} [waiting] Why the file is not being read yet.
 */
function report(reading, waiting = "") {
  one("#own-file").setAttribute("aria-busy", String(reading));
  setText(one("#file-status"), waiting);
}

/**
 * Send a file until it is read or refused. A large one waits its turn without being sent each time.
 * @param {Blob} source
 * @param {URLSearchParams} query
 * @param {AbortSignal} signal
 * @returns {Promise<any>}
 */
async function send(source, query, signal) {
  if (source.size > MAX_BYTES) {
    const [limit, size] = [MAX_BYTES, source.size].map((bytes) => bytes.toLocaleString("en"));
    return failure(`file must have at most ${limit} bytes, got ${size}.`);
  }
  const post = () =>
    fetch(`${config.root}_lab/counts?${query}`, { method: "POST", body: source, signal });
  const ready = () => fetch(`${config.root}_lab/counts/ready`, { signal });
  for (let tries = 0, failures = 0; failures < MOST_FAILURES && !signal.aborted; tries++) {
    let seconds = 1;
    try {
      let response = tries ? await ready() : null;
      if (response?.status !== 429) {
        report(true);
        response = await post();
      }
      if (response.status !== 429 && response.status < 500) return await response.json();
      if (response.status !== 429) throw new Error(`HTTP ${response.status}`);
      seconds = Number(response.headers.get("Retry-After")) || seconds;
      failures = 0;
    } catch {
      failures++;
    }
    if (!signal.aborted) report(false, failures ? AWAY : BUSY);
    // At random, so that a class does not come back all at once.
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds * (1 + Math.random())));
  }
  return failure("The file could not be sent. Choose it again once the server answers.");
}

/**
 * Read a file. Whatever goes wrong, the counts on the plot stay as they were.
 * @param {Blob} source
 * @param {"file" | "sheet" | "value" | "other"} changed What is new, which decides what starts afresh.
 */
async function read(source, changed) {
  underWay.abort();
  underWay = new AbortController();
  const { signal } = underWay;
  const origin = state;
  const fresh = changed === "file" || changed === "sheet";
  const sheet = changed === "sheet" ? entry("sheet").value : "";
  setText(one("#file-error"), "");
  const answer = await send(
    source,
    fresh ? new URLSearchParams({ v: config.release, sheet }) : choices(),
    signal,
  );
  if (signal.aborted) return;
  report(false);
  setText(one("#file-error"), answer.error?.message ?? "");
  if (!answer.menus) {
    if (file && file !== source && counts === latest(origin).data) {
      const name = file instanceof File ? `“${file.name}”` : "the pasted cells";
      one("#file-error").append(` The counts, choices and notes are still those of ${name}.`);
    }
    return;
  }
  file = source;
  counts = latest(origin).data;
  showReading();
  if (fresh) {
    for (const name of ["time", "from", "to", "dates", "decimal", "weeks"]) entry(name).value = "";
    for (const name of ["from", "to"]) entry(name).placeholder = "";
    one("#file-notes").replaceChildren();
    offer(answer);
  }
  for (const field of all("[data-reading]")) {
    const name = field.dataset.reading;
    entry(name).setAttribute("aria-invalid", String(name === answer.error?.field));
  }
  if (answer.error) return;
  if (answer.chosen.time) entry("time").value = JSON.stringify(answer.chosen.time);
  for (const name of ["from", "to"]) entry(name).placeholder = answer.window[name];
  const notes = answer.notes.map((/** @type {string} */ textContent) =>
    Object.assign(document.createElement("li"), { textContent }),
  );
  one("#file-notes").replaceChildren(...notes);
  const { data, kind, population } = answer.changes;
  // The first reading of a column suggests its kind and a scale. Later ones leave those to the user.
  const now = latest(origin);
  const anew = changed !== "other" || now.kind === "auto";
  const start = now.fixed.includes("population") ? {} : { population };
  const seed = now.fixed.includes("infected0") ? {} : withShare(now, "infected0", 1e-3);
  counts = data;
  deliver(origin, { data, last_day: null, ...(anew && { kind, ...start, ...seed }) });
}

/** Undo or Back can bring other counts, of which the menus and the notes say nothing. */
function showReading() {
  for (const part of all("#reading, #file-notes")) part.hidden = counts !== state.data;
}

export function connectUpload() {
  subscribe(() => motion || showReading());
  on("change", "#file", (input) => input.files[0] && read(input.files[0], "file"));
  // Without this, choosing a mended file of the same name would go unnoticed.
  on("click", "#file", (input) => (input.value = ""));
  on("change", "#paste", ({ value }) => value.trim() && read(new Blob([value]), "file"));
  on("paste", "#paste", (box) =>
    setTimeout(() => box.dispatchEvent(new Event("change", { bubbles: true }))),
  );
  on("change", "#reading :is(select, input)", (input) => {
    const name = input.parentElement.dataset.reading;
    if (file) read(file, name === "sheet" || name === "value" ? name : "other");
  });
}
