// Takes from Chromium what Safari 15.4, Chrome 100 or Firefox 102 lacks, before the page starts.
const remove = (owner, names) => names.split(/\s+/).forEach((name) => delete owner[name]);

remove(Array.prototype, "findLast findLastIndex toReversed toSorted toSpliced with");
remove(
  Object.getPrototypeOf(Int8Array.prototype),
  "findLast findLastIndex toReversed toSorted with",
);
remove(
  Object.getPrototypeOf(Object.getPrototypeOf([].keys())),
  "map filter find some every toArray",
);
remove(Set.prototype, "union intersection difference isSubsetOf");
remove(Object, "groupBy");
remove(Promise, "withResolvers try");
remove(AbortSignal, "timeout any");
remove(URL, "canParse parse");
remove(URLSearchParams.prototype, "size");
remove(HTMLFormElement.prototype, "requestSubmit");
remove(HTMLElement.prototype, "inert popover showPopover hidePopover togglePopover");
remove(HTMLButtonElement.prototype, "popoverTargetElement popoverTargetAction");
remove(Element.prototype, "checkVisibility role");
remove(
  Element.prototype,
  Object.keys(Element.prototype)
    .filter((name) => /^aria/.test(name))
    .join(" "),
);
remove(
  window,
  "CompressionStream MathMLElement OffscreenCanvas ToggleEvent navigation requestIdleCallback",
);

// Chromium would otherwise open the menu too, on top of the polyfill.
addEventListener(
  "click",
  (event) => event.target.closest("[popovertarget]") && event.preventDefault(),
);

const supports = CSS.supports;
CSS.supports = (...query) => !query.join().includes("container") && supports(...query);
document.addEventListener("DOMContentLoaded", () => {
  const sheet = document.querySelector("link[rel=stylesheet]").sheet;
  for (let index = sheet.cssRules.length - 1; index >= 0; index--) {
    if (sheet.cssRules[index] instanceof CSSContainerRule) sheet.deleteRule(index);
  }
  // An old browser has no rule of its own that hides a popover.
  sheet.insertRule("@layer browser { [popover] { display: block } }");
});
