// Opening and closing dialogs, copying from them, and what the one for sharing shows.
import { action, on, one } from "./dom.js";
import { viewQuery } from "../state/link.js";
import { post } from "../server/rpc.js";
import { state } from "../state/state.js";

const COPIED_MS = 1500;

/** @param {string} name */
export function openDialog(name) {
  const menu = one("#more");
  if (menu.matches(":popover-open")) menu.hidePopover();
  one(`#${name}`).showModal();
  document.dispatchEvent(new Event(`lab:open-${name}`));
}

/** @param {HTMLElement} button */
async function copy(button) {
  const source = one(`#${button.dataset.from}`);
  source.select();
  // A site on plain HTTP, as in many classrooms, has only the older way.
  const copied = await navigator.clipboard?.writeText(source.value).then(
    () => true,
    () => false,
  );
  const done = copied || document.execCommand("copy");
  button.dataset.label ??= button.textContent ?? "";
  button.textContent = done ? "Copied" : "Press Ctrl+C";
  one("#announcement").textContent = button.textContent;
  setTimeout(() => (button.textContent = button.dataset.label ?? ""), COPIED_MS);
}

function share() {
  /** @param {State} changes The room gets this view, not the lecturer's way of showing it. */
  const address = (changes) => {
    const query = viewQuery({ ...state, present: "off", theme: "auto", ...changes });
    return location.origin + location.pathname + (query && `?${query}`);
  };
  const frame = Object.assign(document.createElement("iframe"), {
    title: "SIR Lab",
    width: "100%",
    height: "640",
  });
  frame.setAttribute("src", address({ embed: "on" }));
  frame.setAttribute("style", "border: 0");
  one("#share-link").value = address({});
  one("#share-embed").value = frame.outerHTML;
  one("#share-local").hidden = !["127.0.0.1", "localhost", "[::1]"].includes(location.hostname);
  window.dash_clientside.set_props("qr", { children: null });
  post("qr", { link: address({}) });
}

export function connectDialogs() {
  action("open", (button) => openDialog(button.dataset.dialog ?? ""));
  action("close", (button) => button.closest("dialog")?.close());
  action("copy", copy);
  on("click", "#hide-toggle", () => one("#more").hidePopover());
  document.addEventListener("lab:open-share", share);
}
