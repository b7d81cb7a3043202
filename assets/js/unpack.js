// Undo callbacks/packing.py, only for the frames that are drawn.

/** @param {number | null} value JSON has no NaN. */
const gapForNull = (value) => value ?? NaN;

/** @param {string} text */
function floats(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Float32Array(bytes.buffer);
}

/**
 * Put each array in the places that refer to it. The frame is changed in place, once.
 * @param {any} frame
 * @returns {Frame}
 */
export function unpack(frame) {
  if (!frame.arrays) return frame;
  const arrays = frame.arrays.map(floats);
  delete frame.arrays;
  for (const { marks } of [frame.plots, frame.ghosts ?? {}].flatMap(Object.values)) {
    for (const role in marks) {
      marks[role] = marks[role].map((/** @type {any} */ part) =>
        typeof part === "number" ? arrays[part] : part.map(gapForNull),
      );
    }
  }
  return frame;
}
