// How the starting shares make room for each other, so that they always sum to 1.

export const SHARES = ["susceptible0", "infected0", "recovered0", "exposed0"];

/** @param {number[]} shares What is left of 1, without the binary dust of the subtraction. */
const rest = (...shares) =>
  Math.max(Number(shares.reduce((left, share) => left - share, 1).toFixed(15)), 0);

/**
 * The shares that leave no room for this one. All but S(0) take only from S(0).
 * @param {State} state
 * @param {string} name
 */
export const inTheWay = (state, name) =>
  (name === "susceptible0" ? ["exposed0"] : SHARES.slice(1)).filter(
    (other) => other !== name && state[other],
  );

/**
 * The most that a share can be given.
 * @param {State} state
 * @param {string} name
 */
export const room = (state, name) => rest(...inTheWay(state, name).map((other) => state[other]));

/**
 * All the shares, once `name` has been set as near to `value` as there is room for.
 * @param {State} state
 * @param {string} name
 * @param {number} value
 * @returns {State}
 */
export function withShare(state, name, value) {
  /** @type {State} */
  const wanted = { ...state, [name]: Math.min(value, room(state, name)) };
  const { infected0, recovered0, exposed0 } = wanted;
  const shares = { infected0, recovered0, exposed0 };
  if (name !== "susceptible0")
    return { susceptible0: rest(infected0, recovered0, exposed0), ...shares };
  // S(0) trades with I(0) until one infected person is left, and then with R(0).
  const fewest = Math.min(1 / state.population, infected0);
  const susceptible0 = Math.min(value, rest(fewest, exposed0));
  const ill = rest(susceptible0, recovered0, exposed0);
  if (ill > fewest) return { susceptible0, ...shares, infected0: ill };
  const immune = rest(susceptible0, fewest, exposed0);
  return { susceptible0, ...shares, infected0: fewest, recovered0: immune };
}

/**
 * The start for a click at (S, I): a round point of the triangle, with someone infected.
 * @param {State} state
 * @param {number} susceptible
 * @param {number} infected
 * @param {number[]} [pixel] The S and the I that one pixel spans, for which a close-up needs digits.
 * @returns {State}
 */
export function startingAt(state, susceptible, infected, pixel = [1, 1]) {
  /** @type {(fewest: number, ratio: number) => number} */
  const digits = (fewest, ratio) =>
    Math.min(Math.max(Math.ceil(Math.log10(ratio)) || 0, fewest), 12);
  const [across, up] = [
    susceptible.toFixed(digits(3, 1 / pixel[0])),
    infected.toPrecision(digits(2, (10 * infected) / pixel[1])),
  ].map(Number);
  const infected0 = Math.min(Math.max(up, Math.min(1 / state.population, pixel[1])), 1);
  const susceptible0 = Math.min(Math.max(across, 0), rest(infected0));
  return { susceptible0, infected0, recovered0: rest(susceptible0, infected0), exposed0: 0 };
}
