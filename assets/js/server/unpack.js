// Undo callbacks/web/packing.py, only for the frames that are drawn.

/** @type {WeakMap<object, (string | Float32Array)[]>} The arrays of each frame not yet unpacked. */
const waiting = new WeakMap();

/** @param {string | Float32Array} text */
function floats(text) {
  if (typeof text !== "string") return text;
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Float32Array(bytes.buffer);
}

/** @param {number | null} value JSON has no NaN. */
const gapForNull = (value) => value ?? NaN;

/**
 * Note which arrays the frames of an answer refer to.
 * @template {{frames: (Frame | null)[], arrays: string[]}} Answer
 * @param {Answer} answer
 */
export function received(answer) {
  for (const frame of answer.frames) if (frame) waiting.set(frame, answer.arrays);
  return answer;
}

/**
 * Put each array in the places that refer to it. The frame is changed in place, once.
 * @param {any} frame
 * @returns {Frame}
 */
export function unpack(frame) {
  const arrays = waiting.get(frame);
  if (!arrays) return frame;
  waiting.delete(frame);
  for (const { marks } of [frame.plots, frame.ghosts ?? {}].flatMap(Object.values)) {
    for (const role in marks) {
      marks[role] = marks[role].map((/** @type {any} */ part) =>
        typeof part === "number" ? (arrays[part] = floats(arrays[part])) : part.map(gapForNull),
      );
    }
  }
  return frame;
}
