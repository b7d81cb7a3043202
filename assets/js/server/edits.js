// Typed values on their way to the server, which reads them as it reads a link.
import { encode } from "../state/link.js";
import { reportAway } from "../page/notices.js";
import { inPageWords } from "../page/names.js";
import { insist, Refusal } from "./server.js";

/** @type {Set<Promise<unknown>>} */
const pending = new Set();

/**
 * @param {string} name
 * @param {string} text
 * @param {State} [more] A `link` with what the text's meaning depends on.
 * @returns {Promise<{value?: any, people?: boolean, error?: {message: string}}>}
 */
export function checked(name, text, more = {}) {
  const answer = insist("value", encode({ name, text, ...more }), reportAway)
    .catch((error) => {
      if (error instanceof Refusal) return { error };
      throw error;
    })
    .then((answer) =>
      answer.error ? { error: { message: inPageWords(answer.error.message) } } : answer,
    )
    .finally(() => pending.delete(answer));
  pending.add(answer);
  return answer;
}

/** A click that ends an edit must wait for it, or it would act on the state from before. */
export async function editsChecked() {
  while (pending.size) await Promise.allSettled(pending);
}
