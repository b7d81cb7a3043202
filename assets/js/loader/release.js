// What to do when an answer comes from a replica of another release, as in a rolling update:
// ask again, and reload once this page's own release seems to be gone.
import { config } from "../state/config.js";

// With half the replicas on this release, so many misses in a row are one chance in a million.
const MISSES = 20;
const MISSING_MS = 1500;
const MOST_RELOADS = 3;
const SETTLED_MS = 30000;
const RELOADS = "sir-lab-reloads";

let misses = 0;
let firstMiss = 0;
let settled = false;

/** This page's release has answered. */
export function hit() {
  misses = 0;
  if (settled || performance.now() < SETTLED_MS) return;
  settled = true;
  try {
    sessionStorage.removeItem(RELOADS);
  } catch {
    // An embedded page may have no storage.
  }
}

/**
 * Count a miss, and wait before the next try. If the page reloads, the promise is never kept.
 * @returns {Promise<boolean>} Whether the next try still has a fair chance.
 */
export async function miss() {
  if (misses++ === 0) firstMiss = performance.now();
  const hopeful = misses < MISSES || performance.now() - firstMiss < MISSING_MS;
  if (!hopeful && (await superseded()) && mayReload()) {
    location.reload(); // The address bar holds the state.
    await new Promise(() => {});
  }
  // Uneven waits keep requests from falling into step with a balancer's turns.
  const longest = hopeful ? Math.min(10 * misses, 200) : Math.min(50 * misses, 5000);
  await new Promise((resolve) => setTimeout(resolve, longest * Math.random()));
  return hopeful;
}

/** Whether a reload would bring the page of another release. */
async function superseded() {
  try {
    const page = await (await fetch(config.root, { cache: "no-cache" })).text();
    const release = /"release":"(\w+)"/.exec(page)?.[1];
    return release !== undefined && release !== config.release;
  } catch {
    return false;
  }
}

let reloading = false;

/** A broken balancer must not keep a page reloading, so reloads are counted until one helps. */
function mayReload() {
  if (reloading) return true;
  try {
    const count = Number(sessionStorage.getItem(RELOADS)) + 1;
    sessionStorage.setItem(RELOADS, String(count));
    reloading = count <= MOST_RELOADS;
  } catch {
    const [arrival] = performance.getEntriesByType("navigation");
    reloading = settled || /** @type {PerformanceNavigationTiming} */ (arrival)?.type !== "reload";
  }
  return reloading;
}
