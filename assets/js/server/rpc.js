// Conversations with Dash callbacks. `callbacks/web/rpc.py` is the other end.
import { reportAway } from "../page/notices.js";

const RESEND_MS = 5000;

/** @type {Map<string, () => void>} How to give up each channel's open question. */
const waiting = new Map();
let sent = 0;

/**
 * Send a message, again and again until it is answered. A newer one to the same channel takes its
 * place, and then the promise is never kept.
 * @param {string} name
 * @param {Record<string, string>} message
 * @param {number} [patience] Milliseconds before the server counts as away.
 * @returns {Promise<any>} The reply, once Dash has drawn what came with it.
 */
export function post(name, message, patience = RESEND_MS) {
  waiting.get(name)?.();
  return new Promise((resolve) => {
    const first = sent + 1;
    const send = () =>
      window.dash_clientside.set_props(`${name}-ask`, { data: { ...message, id: String(++sent) } });
    const timer = setInterval(() => {
      reportAway(true);
      send();
    }, patience);
    const stop = () => {
      clearInterval(timer);
      document.removeEventListener(`lab:${name}-reply`, receive);
    };
    const receive = (/** @type {any} */ { detail }) => {
      if (Number(detail.id) < first) return;
      stop();
      reportAway(false);
      setTimeout(() => resolve(detail.reply));
    };
    waiting.set(name, stop);
    document.addEventListener(`lab:${name}-reply`, receive);
    send();
  });
}
