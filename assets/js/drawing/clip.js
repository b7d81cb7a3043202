// Cut a line short where it runs far outside a plot: browsers are slow to dash what nobody sees.

/** @typedef {[x: number, y: number, index: number]} Corner In pixels. A cut has its neighbour's index. */

/**
 * The corners on one side of a limit, with a new one wherever the line crosses it.
 * @param {Corner[]} corners
 * @param {0 | 1} axis
 * @param {number} limit
 * @param {number} side 1 keeps what is above the limit, and -1 what is below.
 */
function cut(corners, axis, limit, side) {
  const inside = (/** @type {Corner} */ corner) => side * (corner[axis] - limit) >= 0;
  /** @type {Corner[]} */
  const kept = [];
  corners.forEach((corner, index) => {
    const before = corners[index - 1];
    if (before && inside(before) !== inside(corner)) {
      // Measured from the near end, since the far one can be too far for its digits.
      const [near, far] = inside(corner) ? [corner, before] : [before, corner];
      const part = (limit - near[axis]) / (far[axis] - near[axis]);
      kept.push([
        near[0] + part * (far[0] - near[0]),
        near[1] + part * (far[1] - near[1]),
        near[2],
      ]);
    }
    if (inside(corner)) kept.push(corner);
  });
  return kept;
}

/**
 * One unbroken line within a box. Where it is outside, it follows the box's edge instead, so that
 * an outline still encloses what it did (Sutherland and Hodgman 1974).
 * @param {Corner[]} corners
 * @param {{left: number, right: number, top: number, bottom: number}} box
 * @param {boolean} closed Whether the last corner joins the first.
 */
export function clip(corners, { left, right, top, bottom }, closed) {
  /** @type {[0 | 1, number, number][]} */
  const limits = [[0, left, 1], [0, right, -1], [1, top, 1], [1, bottom, -1]]; // prettier-ignore
  return limits.reduce(
    (kept, limit) => cut(closed && kept.length ? [...kept, kept[0]] : kept, ...limit),
    corners,
  );
}
