// With the sliders in a strip under the plots, the other controls in use join them there.
import { all, one } from "../page/dom.js";
import { DEFAULTS, motion, state, subscribe } from "../state/state.js";
import { placeOf } from "../state/views.js";

/**
 * A control that can leave its place and go back to it.
 * @param {HTMLElement} element
 */
function movable(element) {
  const home = document.createComment("");
  element.before(home);
  const name = element.dataset.control ?? element.dataset.list ?? "";
  // A box alone, such as the population's, is set once and is not worth the room.
  const handled = element.matches("[data-list]") || Boolean(element.querySelector(".slider"));
  const inUse = () =>
    element.dataset.featured === state.view ||
    (handled &&
      String(state[name]) !== String(DEFAULTS[name]) &&
      !home.parentElement?.closest("[data-when][hidden], dialog"));
  return { element, home, inUse };
}

export function connectStrip() {
  const [lab, strip] = [one("#lab"), one("#in-use")];
  const controls = all("[data-control], [data-list]")
    .filter((element) => element.dataset.featured || !element.closest(".group"))
    .map(movable);
  let place = "";
  const arrange = () => {
    if (motion) return;
    const wanted = lab.matches(".wide, .presenting, .embedded");
    // One that is turned down to nothing stays, so that it can be turned up again.
    const staying = place === placeOf(state);
    place = placeOf(state);
    for (const { element, home, inUse } of controls) {
      const there = element.parentElement === strip;
      const needed = wanted && (inUse() || (there && staying));
      if (needed && !there) strip.append(element);
      if (!needed && there) home.after(element);
    }
    strip.hidden = !strip.children.length;
  };
  subscribe(arrange);
  document.addEventListener("lab:mode", arrange);
}
