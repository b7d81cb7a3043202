// Repeats a request that reached the wrong release. Dash calls `fetch` itself, so this wraps it.
import { config } from "../state/config.js";
import { hit, miss } from "./release.js";

// A replica says 409 for another release's routes. One of 1.0 knows only some of them.
const ELSEWHERE = [404, 405, 409];

/** @param {string} address */
function namesRelease(address) {
  const { pathname, searchParams } = new URL(address, location.href);
  return searchParams.get("v") === config.release || pathname.includes(`/${config.release}/`);
}

export function repeatRequests() {
  const once = window.fetch.bind(window);
  window.fetch = async (address, options) => {
    if (typeof address !== "string" || !namesRelease(address)) return once(address, options);
    // Dash gives up for good if one of these fails. All other callers try again by themselves.
    const vital = /\/_dash-(layout|dependencies)$/.test(address);
    for (;;) {
      const response = await once(address, options).catch((error) => {
        if (vital) return Response.error();
        throw error;
      });
      if (response.ok) hit();
      if (response.ok || !(vital || ELSEWHERE.includes(response.status))) return response;
      if (!(await miss()) && !vital) return response;
    }
  };
}
