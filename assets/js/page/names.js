// The server's messages name a field as a link does. On the page they take the page's own names.
import { all, one } from "./dom.js";

/** These read as code wherever they stand. Any other is a name only at the start of a message. */
const CODE = /\d|_|^(beta|gamma|mu|rho|omega)$/;

/** @type {Map<string, string> | undefined} */
let names;

/** @param {HTMLElement} control */
function nameOf(control) {
  const [symbol, label] = [".symbol", ".name"].map((part) => one(part, control).textContent);
  return /^[α-ω]$|[(ℛ]/.test(symbol) && CODE.test(control.dataset.control ?? "") ? symbol : label;
}

/** @param {string} message What it quotes is the user's own text, and stays as it is. */
export function inPageWords(message) {
  names ??= new Map(all("[data-control]").map((one) => [one.dataset.control, nameOf(one)]));
  return message.replace(/"[^"]*"|(^|[.,] )?\b(\w+)\b( must| may)?/g, (whole, lead, word, verb) => {
    const named = names?.has(word) && (CODE.test(word) || (lead !== undefined && verb));
    return named ? `${lead ?? ""}${names?.get(word)}${verb ?? ""}` : whole;
  });
}
