// Requests to the page's own routes.
import { config } from "../state/config.js";
import { notify } from "../page/notices.js";

const PATIENCE_MS = 8000;

/** The server understood the request and said no. Asking again will not help. */
export class Refusal extends Error {}

/**
 * @param {string} route
 * @param {string} query
 * @param {"json" | "blob"} [kind]
 * @returns {Promise<any>}
 */
export async function ask(route, query, kind = "json") {
  const url = `${config.root}_lab/${route}?v=${config.release}&${query}`;
  const response = await fetch(url, { signal: AbortSignal.timeout(PATIENCE_MS) });
  if (response.ok) return response[kind]();
  // The address bar holds the state, so nothing is lost by reloading.
  if (response.status === 409)
    notify("release", "SIR Lab has been updated. Reload the page to go on.");
  if (![400, 413, 414, 431].includes(response.status)) throw new Error(`HTTP ${response.status}`);
  const body = await response.json().catch(() => null);
  throw new Refusal(body?.error?.message ?? "This link is too long for the server.");
}

/**
 * How long to wait before trying again.
 * @param {number} failures
 */
export const backoff = (failures) =>
  Math.min(100 * 2 ** failures, 3000) * (0.75 + Math.random() / 2);

/**
 * Ask until the server answers or refuses.
 * @param {string} route
 * @param {string} query
 * @param {(away: boolean) => void} report
 * @returns {Promise<any>}
 */
export async function insist(route, query, report) {
  for (let failures = 0; ; failures++) {
    try {
      const answer = await ask(route, query);
      report(false);
      return answer;
    } catch (error) {
      report(!(error instanceof Refusal) && failures > 0);
      if (error instanceof Refusal) throw error;
      await new Promise((resolve) => setTimeout(resolve, backoff(failures)));
    }
  }
}
