// What the oldest supported browsers lack. It runs before main.js, and leaves a browser's own
// features alone. scripts/lint-scripts.js lets the page use these, and nothing else that is new.
import "@oddbird/popover-polyfill";
import "core-js/modules/es.array.find-last.js";
import "core-js/modules/es.array.find-last-index.js";
import "core-js/modules/es.array.to-reversed.js";
import "core-js/modules/es.array.to-sorted.js";
import "core-js/modules/es.array.to-spliced.js";
import "core-js/modules/es.array.with.js";
import "wicg-inert";
import { reflectAria } from "./aria.js";
import { watchPaneWidths } from "./pane-width.js";

reflectAria();
if (!CSS.supports("container-type", "inline-size")) watchPaneWidths();

AbortSignal.timeout ??= (milliseconds) => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(new DOMException("Timed out", "TimeoutError")), milliseconds);
  return controller.signal;
};

/** @this {Element} */
Element.prototype.checkVisibility ??= function () {
  return this.getClientRects().length > 0 && !this.closest("details:not([open]) > :not(summary)");
};

// assets/css/maths-without-mathml.css then sets the formulas.
if (!window.MathMLElement) document.documentElement.classList.add("without-mathml");
