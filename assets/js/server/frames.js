// Gets the frames that the state calls for: ahead of the hand in a drag, and exactly at rest.
import { frameQuery } from "../state/link.js";
import { inPageWords } from "../page/names.js";
import { notify, reportAway } from "../page/notices.js";
import { ask, backoff, Refusal } from "./server.js";
import { motion, state, subscribe } from "../state/state.js";
import { Track } from "./track.js";
import { received, unpack } from "./unpack.js";

const MAX_IN_FLIGHT = 2;
const MAX_TRACKS = 4;
const MAX_EXACT = 30;
const PAUSE_MS = 320;

/** @type {Map<string, Track>} */
const tracks = new Map();
/** @type {Map<string, Frame | Refusal>} Frames at rest, by their query. */
const exact = new Map();
/** @type {Set<string>} */
const exactInFlight = new Set();
/** @type {Track | null} The track that the hand is on, or about to take. */
let track = null;
/** @type {State | null} The state to which the track was last moved. */
let trackState = null;
/** @type {number | null} The time span on screen, which a drag holds. */
let span = null;
let inFlight = 0;
let failures = 0;
// Not a timer's id: on a page that has been left, fetch fails at once and setTimeout returns 0.
let backingOff = false;
let pauseTimer = 0;
let arrived = () => {};

/**
 * Put a value in a cache that forgets what was used least recently.
 * @template T
 * @param {Map<string, T>} cache
 * @param {string} key
 * @param {T} value
 * @param {number} limit
 */
function remember(cache, key, value, limit) {
  cache.delete(key);
  cache.set(key, value);
  if (cache.size > limit) cache.delete(cache.keys().next().value ?? "");
  return value;
}

/**
 * Start fetching the frames around a stop.
 * @param {Gesture} gesture
 * @param {number} index
 */
export function prepare(gesture, index) {
  if (span === null) return;
  const base = { ...state, ...(gesture.others ?? gesture.changesAt(0)), days: state.days ?? span };
  const key = `${gesture.name} ${frameQuery(base)}`;
  const next = remember(tracks, key, tracks.get(key) ?? new Track(gesture, base), MAX_TRACKS);
  if (next !== track || index !== next.index) trackState = null;
  track = next;
  track.follow(index, motion !== null);
  pump();
}

/**
 * The best frame to hand. It is `current` if it is the state's own, and `final` if also at rest.
 * @returns {{frame: Frame, current: boolean, final: boolean} | null}
 */
export function bestFrame() {
  const frame = motion ? undefined : exact.get(frameQuery(state));
  if (frame && !(frame instanceof Refusal)) {
    span = frame.span;
    return { frame: unpack(frame), current: true, final: true };
  }
  const near = trackState === state ? track?.nearest() : null;
  return near ? { frame: unpack(near.frame), current: near.current, final: false } : null;
}

function pump() {
  const query = motion ? null : frameQuery(state);
  const known = query === null ? undefined : exact.get(query);
  if (known) reportAway(false);
  if (query !== null) notify("solver", known instanceof Refusal ? inPageWords(known.message) : "");
  while (inFlight < MAX_IN_FLIGHT && !backingOff) {
    if (query !== null && !known && !exactInFlight.has(query)) send(fetchExact(query));
    else if (!track || (query !== null && !known)) return;
    else {
      const indices = track.missing();
      if (!indices.length) return;
      send(fetchSketches(track, indices));
    }
  }
}

/** @param {Promise<void>} request */
async function send(request) {
  inFlight++;
  try {
    await request;
    failures = 0;
    reportAway(false);
  } catch {
    if (++failures > 2) reportAway(true);
    backingOff = true;
    setTimeout(
      () => {
        backingOff = false;
        pump();
      },
      backoff(failures - 1),
    );
  }
  inFlight--;
  arrived();
  pump();
}

/** @param {unknown} error */
function refusal(error) {
  if (error instanceof Refusal) return error;
  throw error;
}

/** @param {string} query */
async function fetchExact(query) {
  exactInFlight.add(query);
  try {
    const answer = await ask("frame", query).then(received).catch(refusal);
    remember(exact, query, answer instanceof Refusal ? answer : answer.frames[0], MAX_EXACT);
  } finally {
    exactInFlight.delete(query);
  }
}

/**
 * @param {Track} from
 * @param {number[]} indices
 */
async function fetchSketches(from, indices) {
  const started = performance.now();
  for (const index of indices) from.asked.add(index);
  try {
    const answer = await ask("sketches", from.request(indices)).then(received).catch(refusal);
    const none = { frames: indices.map(() => null), cost: from.cost };
    from.receive(indices, answer instanceof Refusal ? none : answer, performance.now() - started);
  } finally {
    for (const index of indices) from.asked.delete(index);
  }
}

/** @param {() => void} onArrival Called whenever there may be a better frame to show. */
export function keepFrames(onArrival) {
  arrived = onArrival;
  subscribe(() => {
    if (motion) {
      prepare(motion.gesture, motion.index);
      trackState = state;
      // A hand that stops without letting go wants the stops that its speed skipped.
      clearTimeout(pauseTimer);
      pauseTimer = setTimeout(pump, PAUSE_MS);
    } else {
      if (trackState !== state) track = null;
      pump();
    }
    arrived();
  });
}
