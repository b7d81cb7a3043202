// Stands in for `@container pane (width < 32rem)`. The build gives each such rule a twin that
// applies under `[data-narrower~="32"]`, and this keeps that attribute true.
import { all, drawn } from "../page/dom.js";

/* global PANE_WIDTHS */

/** @param {HTMLElement} pane One with no box of its own, as on a phone, is no container. */
function mark(pane) {
  const width = pane.clientWidth / parseFloat(getComputedStyle(document.documentElement).fontSize);
  pane.dataset.narrower = PANE_WIDTHS.filter((limit) => width > 0 && width < limit).join(" ");
}

export async function watchPaneWidths() {
  await drawn("#lab");
  // Changing the layout from inside an observer is reported as an error, so it waits a frame.
  const resizes = new ResizeObserver(() => requestAnimationFrame(() => all(".pane").forEach(mark)));
  for (const pane of all(".pane")) resizes.observe(pane);
}
