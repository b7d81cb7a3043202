// Gets the page started whichever replicas answer. It is part of the HTML, so it always arrives.
import { loadInOrder, mendFonts, watchFiles } from "./files.js";
import { repeatRequests } from "./requests.js";

/**
 * @param {string} selector
 * @returns {any[]}
 */
const tags = (selector) => [...document.querySelectorAll(selector)];

watchFiles();
repeatRequests();

window.labLoader = {
  start(startDash) {
    const files = tags("link[rel=stylesheet], head script[src]:not([type=module])");
    this.ready = Promise.all(files.map((tag) => loadInOrder(tag)));
    this.ready.then(mendFonts);
    loadInOrder(...tags("script[type=module]"));
    loadInOrder(...tags("body script[src]")).then(startDash);
  },
};
