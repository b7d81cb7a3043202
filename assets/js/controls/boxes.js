// The number boxes. The server reads what is typed, so a box and a link accept the same.
import { all, one, setText } from "../page/dom.js";
import { inPageWords } from "../page/names.js";
import { encode } from "../state/link.js";
import { checked } from "../server/edits.js";
import { config } from "../state/config.js";
import { inTheWay, room, SHARES, withShare } from "../state/shares.js";
import { change, DEFAULTS, state, subscribe } from "../state/state.js";

/**
 * A value as a box shows it: seven digits at most, and all of them once the box has the focus.
 * @param {number | null} value
 * @param {boolean} whole
 */
function written(value, whole) {
  if (value === null) return "";
  let short = value;
  for (let digits = value < 1e-2 ? 3 : 6; !whole; digits++) {
    short = Number(value.toPrecision(Math.max(digits, Math.ceil(Math.log10(value + 1)))));
    if (short !== 1 || value === 1) break;
  }
  return short > 0 && short < 1e-3 ? short.toExponential() : String(short);
}

/**
 * The changes for a typed value, or why it does not fit.
 * @param {string} name
 * @param {number} value
 * @param {string} text
 * @returns {State | string}
 */
function changesFor(name, value, text) {
  const { atMost } = config.numbers[name];
  if (value > state[atMost])
    return `${name} must be at most the ${atMost}, ${state[atMost]}, got ${text}.`;
  if (!SHARES.includes(name)) return { [name]: value };
  if (value > room(state, name)) {
    const others = inTheWay(state, name).map((other) => `${other} is ${state[other]}`);
    return `${name} must be at most ${room(state, name)} while ${others.join(" and ")}, got ${text}.`;
  }
  const shares = withShare(state, name, value);
  // A drag of S(0) always leaves one person infected. A typed value is taken at its word.
  if (shares[name] === value) return shares;
  return withShare(
    { ...state, recovered0: 0 },
    "infected0",
    Number((room(state, name) - value).toFixed(15)),
  );
}

/** @param {number} share A count of the susceptible leaves the first cases be: the rest are immune. */
const withSusceptiblePeople = (share) =>
  withShare(
    state,
    "recovered0",
    Math.max(Number((room(state, "recovered0") - share).toFixed(15)), 0),
  );

const counting = () => ({ link: encode(state, ["population", "units"]) });

/** @param {string} name Whether its box shows people. Less than one person stays a share. */
const inPeople = (name) =>
  SHARES.includes(name) &&
  state.units === "people" &&
  (state[name] === 0 || state[name] * state.population > 1 - 1e-9);

/**
 * @param {string} name
 * @param {boolean} whole
 */
function boxText(name, whole) {
  if (inPeople(name))
    return written(Number((state[name] * state.population).toPrecision(12)), whole);
  // A bare 1 would be read back as one person.
  return state[name] === 1 && /infected|exposed/.test(name) ? "100%" : written(state[name], whole);
}

/** @param {HTMLInputElement} box */
function connect(box) {
  const name = box.dataset.box ?? "";
  /** @type {number | null | undefined} */
  let shown;
  /** @type {number | false} The population, while the box shows people. */
  let counted = false;
  const error = one(`#${name}-error`);
  let typed = false;
  let turn = 0;

  /** @param {string} message */
  const complain = (message) => {
    if (message === error.textContent && box.hasAttribute("aria-invalid")) return;
    setText(error, message);
    box.setAttribute("aria-invalid", String(Boolean(message)));
  };
  const show = () => {
    shown = state[name];
    typed = false;
    counted = inPeople(name) && state.population;
    box.value = boxText(name, document.activeElement === box);
    if (SHARES.includes(name))
      setText(one(".unit", box.parentElement ?? document), counted ? "people" : "share");
    complain("");
  };
  const commit = async () => {
    if (!typed) return;
    const [text, mine] = [box.value.trim(), ++turn];
    const automatic = DEFAULTS[name] === null && /^(auto|none)?$/i.test(text);
    /** @type {Awaited<ReturnType<typeof checked>>} */
    const answer = automatic
      ? { value: null }
      : await checked(name, text, SHARES.includes(name) ? counting() : {});
    if (mine !== turn) return;
    const changes =
      answer.error?.message ??
      (answer.people && name === "susceptible0"
        ? withSusceptiblePeople(answer.value)
        : changesFor(name, answer.value, text));
    if (typeof changes === "string") return complain(inPageWords(changes));
    const stillTyping = box.value.trim() !== text;
    shown = changes[name];
    change(changes);
    if (!stillTyping) show();
  };

  box.addEventListener("input", () => (typed = true));
  box.addEventListener("focus", () => {
    if (!typed) show();
    box.select();
  });
  box.addEventListener("blur", () => (typed ? commit() : show()));
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter") commit();
    if (event.key === "Escape") show();
  });
  document.addEventListener("lab:reset", show);
  subscribe(() => {
    if (state[name] === shown && counted === (inPeople(name) && state.population)) return;
    turn++;
    show();
  });
}

export function connectBoxes() {
  all("[data-box]").forEach(connect);
}
