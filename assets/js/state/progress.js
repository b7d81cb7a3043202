// Which steps a student has answered. It stays in the browser.
// Format 1: {"format": 1, "done": {"<lesson>": [<step numbers>]}}

const KEY = "sir-lab.progress";

/** @type {Record<string, number[]>} What is kept in memory, for a browser that stores nothing. */
let remembered = {};

function read() {
  try {
    remembered = { ...remembered, ...JSON.parse(localStorage.getItem(KEY) ?? "{}").done };
  } catch {
    // Storage is blocked or damaged, and the memory will have to do.
  }
  return remembered;
}

/** @param {string} lesson */
export function stepsDone(lesson) {
  const steps = read()[lesson];
  return Array.isArray(steps) ? steps : [];
}

/**
 * @param {string} lesson
 * @param {number} step
 */
export function markDone(lesson, step) {
  const steps = [...new Set([...stepsDone(lesson), step])];
  remembered = { ...remembered, [lesson]: steps };
  try {
    localStorage.setItem(KEY, JSON.stringify({ format: 1, done: remembered }));
  } catch {
    // As above.
  }
}
