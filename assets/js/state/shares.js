// How the three starting shares make room for each other, so that they always sum to 1.

export const SHARES = ["susceptible0", "infected0", "recovered0"];

/**
 * What is left of 1, without the binary dust of the subtraction.
 * @param {number} first
 * @param {number} second
 */
const rest = (first, second) => Math.max(Number((1 - first - second).toFixed(15)), 0);

/**
 * The most that a share can be given. I(0) and R(0) take only from S(0).
 * @param {State} state
 * @param {string} name
 */
export function room(state, name) {
  if (name === "susceptible0") return 1;
  return rest(name === "infected0" ? state.recovered0 : state.infected0, 0);
}

/**
 * All three shares, once `name` has been set as near to `value` as there is room for.
 * @param {State} state
 * @param {string} name
 * @param {number} value
 * @returns {State}
 */
export function withShare(state, name, value) {
  let { infected0, recovered0 } = state;
  if (name !== "susceptible0") {
    if (name === "infected0") infected0 = Math.min(value, room(state, name));
    else recovered0 = Math.min(value, room(state, name));
    return { susceptible0: rest(infected0, recovered0), infected0, recovered0 };
  }
  // S(0) trades with I(0) until one infected person is left, and then with R(0).
  const fewest = Math.min(1 / state.population, infected0);
  const susceptible0 = Math.min(value, rest(fewest, 0));
  infected0 = rest(susceptible0, recovered0);
  if (infected0 > fewest) return { susceptible0, infected0, recovered0 };
  return { susceptible0, infected0: fewest, recovered0: rest(susceptible0, fewest) };
}

/**
 * The start for a click at (S, I): a round point of the triangle, with someone infected.
 * @param {State} state
 * @param {number} susceptible
 * @param {number} infected
 * @returns {State}
 */
export function startingAt(state, susceptible, infected) {
  const infected0 = Math.min(Math.max(Number(infected.toPrecision(2)), 1 / state.population), 1);
  const susceptible0 = Math.min(Math.max(Number(susceptible.toFixed(3)), 0), rest(infected0, 0));
  return { susceptible0, infected0, recovered0: rest(susceptible0, infected0) };
}
