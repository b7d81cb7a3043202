// Typed values on their way to the server, which reads them as it reads a link.
import { encode } from "../state/link.js";
import { reportAway } from "../page/notices.js";
import { insist, Refusal } from "./server.js";

/** @type {Set<Promise<unknown>>} */
const pending = new Set();

/**
 * @param {string} name
 * @param {string} text
 * @returns {Promise<{value?: any, error?: {message: string}}>}
 */
export function checked(name, text) {
  const answer = insist("value", encode({ name, text }), reportAway)
    .catch((error) => {
      if (error instanceof Refusal) return { error };
      throw error;
    })
    .finally(() => pending.delete(answer));
  pending.add(answer);
  return answer;
}

/** A click that ends an edit must wait for it, or it would act on the state from before. */
export async function editsChecked() {
  while (pending.size) await Promise.allSettled(pending);
}
