// Stands in for `@container stage (width < 32rem)`. The build gives each such rule a twin that
// applies under `[data-narrower~="32"]`, and this keeps that attribute true.
import { all, drawn } from "../page/dom.js";

/* global STAGE_WIDTHS */

/** @param {HTMLElement} stage One with no box of its own, as on a phone, is no container. */
function mark(stage) {
  const width = stage.clientWidth / parseFloat(getComputedStyle(document.documentElement).fontSize);
  stage.dataset.narrower = STAGE_WIDTHS.filter((limit) => width > 0 && width < limit).join(" ");
}

export async function watchStageWidths() {
  await drawn("#lab");
  // Changing the layout from inside an observer is reported as an error, so it waits a frame.
  const resizes = new ResizeObserver(() =>
    requestAnimationFrame(() => all(".stage").forEach(mark)),
  );
  for (const stage of all(".stage")) resizes.observe(stage);
}
