// The body of a function that lists text which is cut off, runs over its box, or is split inside
// a word. Plots are left out: they place their own labels.
const faults = new Set();
const seen = (element) =>
  element.checkVisibility({ visibilityProperty: true }) &&
  !element.closest("svg, select, textarea, .unseen, .time-series figcaption h2, h1");
const report = (fault, element, text) =>
  faults.add(`${fault}: “${text.trim().slice(0, 40)}” in ${element.closest("[class]").className}`);
const SLACK = 1.5;

const pen = document.createElement("canvas").getContext("2d");
for (const box of [...document.querySelectorAll("input[type=text], select")]) {
  if (!box.checkVisibility({ visibilityProperty: true })) continue;
  const style = getComputedStyle(box);
  pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  pen.letterSpacing = `${parseFloat(style.letterSpacing) || 0}px`;
  const text = box.selectedOptions?.[0]?.text ?? (box.value || box.placeholder);
  const edges = [style.paddingLeft, style.paddingRight, style.textIndent].map(parseFloat);
  const room = edges.reduce((left, edge) => left - edge, box.clientWidth - (box.options ? 18 : 0));
  if (pen.measureText(text).width > room + SLACK) report("clipped", box, text);
}

/** Whether an ancestor hides part of this rectangle, with no way to scroll to it. */
function cutOff(element, box) {
  for (let parent = element; parent !== document.documentElement; parent = parent.parentElement) {
    const { overflowX, overflowY, contain, display } = getComputedStyle(parent);
    if (display === "contents" || display === "inline") continue;
    const edge = parent.getBoundingClientRect();
    const sideways = box.left < edge.left - SLACK || box.right > edge.right + SLACK;
    // A line's box is taller than its letters.
    const below = box.bottom - box.height / 5 > edge.bottom;
    // A table may scroll sideways. A whole column of the page may not.
    if (overflowX === "auto")
      return sideways && parent.matches(".controls, .pane, .beside, dialog");
    const clips = overflowY !== "visible" || /strict|paint|content/.test(contain);
    if (clips && (sideways || below)) return true;
    if (sideways && parent.matches("td, th, button, .plot, .result, .control")) return true;
  }
  return box.right > document.documentElement.clientWidth + SLACK;
}

const range = document.createRange();
const texts = document.createTreeWalker(document.querySelector("#lab"), NodeFilter.SHOW_TEXT);
while (texts.nextNode()) {
  const { currentNode: node } = texts;
  if (!seen(node.parentElement)) continue;
  for (const { 0: word, index } of node.data.matchAll(/[\p{L}\p{N}]+([.,]\p{N}+)*/gu)) {
    range.setStart(node, index);
    range.setEnd(node, index + word.length);
    const boxes = [...range.getClientRects()].filter(({ width }) => width > 0);
    if (boxes.some(({ top }) => top > boxes[0].top + boxes[0].height / 2)) {
      report("split", node.parentElement, word);
    }
    if (boxes.some((box) => cutOff(node.parentElement, box))) {
      report("cut off", node.parentElement, node.data);
    }
  }
}
if (document.documentElement.scrollWidth > innerWidth) faults.add("the page scrolls sideways");
return [...faults];
