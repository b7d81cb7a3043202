// Messages across the top of the page, one for each topic.
import { one } from "./dom.js";

/** @type {Map<string, HTMLElement>} */
const shown = new Map();

/**
 * Show a message in place of the topic's last one. An empty text clears the topic.
 * @param {string} topic
 * @param {string} text
 */
export function notify(topic, text) {
  if (shown.get(topic)?.firstChild?.textContent === text) return;
  shown.get(topic)?.remove();
  shown.delete(topic);
  if (!text) return;
  const notice = Object.assign(document.createElement("div"), { className: "notice" });
  const message = Object.assign(document.createElement("p"), { textContent: text });
  const close = Object.assign(document.createElement("button"), { textContent: "Dismiss" });
  close.addEventListener("click", () => notice.remove());
  notice.append(message, close);
  notice.dataset.topic = topic;
  shown.set(topic, notice);
  one("#notices").append(notice);
}

/** @param {boolean} away */
export function reportAway(away) {
  const text =
    "The server is not answering. The plots are out of date, and will catch up when it is back.";
  if (!away) notify("release", "");
  notify("server", away && !shown.has("release") ? text : "");
}
