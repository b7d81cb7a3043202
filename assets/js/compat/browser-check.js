// Tells a browser that is too old to run the page so, in place of a page that does nothing.
// It runs before every other script, and is written in the JavaScript of 2009 for any to read.

/* global OLDEST_BROWSERS */

/** Between them, these came with exactly the oldest supported version of each browser. */
var LANDMARKS = ["AbortSignal.throwIfAborted", "HTMLDialogElement.showModal", "TransformStream"];

/** @param {string} landmark A class, or one of its methods. */
function present(landmark) {
  var names = landmark.split(".");
  var owner = /** @type {any} */ (window)[names[0]];
  return Boolean(owner) && (names.length === 1 || names[1] in owner.prototype);
}

function showNotice() {
  var notice = document.createElement("p");
  notice.id = "old-browser";
  notice.setAttribute("role", "alert");
  notice.style.cssText =
    "margin: 0; padding: 2em; background: #fff3d1; color: #1e2329; font: 18px/1.4 sans-serif";
  notice.textContent =
    "This browser is too old for SIR Lab, which needs " +
    OLDEST_BROWSERS +
    ", or later. Update it, or open this address on another device. " +
    "On an iPhone or iPad, update the system: every browser there is Safari underneath.";
  document.body.insertBefore(notice, document.body.firstChild);
  var page = document.getElementById("react-entry-point");
  if (page) page.style.display = "none";
}

if (!LANDMARKS.every(present)) document.addEventListener("DOMContentLoaded", showNotice);
