// One plot on the page. Plotly draws it at rest; the painter moves it in between.
import { config } from "../state/config.js";
import { layout, traces } from "./figure.js";
import { following } from "./following.js";
import { measure, sizeOf } from "./geometry.js";
import { Painter } from "./painter.js";
import { currentPalette } from "./theme.js";
import { compose } from "./scene.js";

// Hovering and clicking are in pointer.js. A static plot also lets a swipe scroll the page.
const PLOTLY_CONFIG = { staticPlot: true, displayModeBar: false, showSendToCloud: false };

export class Plot {
  /** @param {HTMLElement} element Its id names its styles. */
  constructor(element) {
    this.element = element;
    this.styles = config.styles[element.id];
    /** @type {any} */
    this.graph = element.appendChild(document.createElement("div"));
    /** @type {Axes | undefined} */
    this.axes = undefined;
    /** @type {Geometry | undefined} */
    this.geometry = undefined;
    /** @type {Painter | undefined} */
    this.painter = undefined;
    /** @type {Map<string, number>} */
    this.labelChoices = new Map();
    this.revision = 0;
  }

  /**
   * Show a drawing on the axes as they stand.
   * @param {Drawing} drawing
   */
  move(drawing) {
    if (!this.geometry || !this.axes) return;
    const axes = following(this.axes, drawing);
    if (axes !== this.axes) return this.settle({ ...drawing, axes });
    const scene = compose(drawing, this.styles, this.geometry, this.labelChoices);
    if (!this.painter?.paint(scene)) this.#draw(scene, this.geometry);
  }

  /**
   * Show a drawing afresh, on its own axes if it has any, at the element's present size.
   * @param {Drawing} drawing
   */
  settle(drawing) {
    this.axes = drawing.axes ?? this.axes;
    const visible =
      this.element.checkVisibility() &&
      this.element.clientWidth > 100 &&
      this.element.clientHeight > 80;
    this.geometry = this.axes && visible ? measure(sizeOf(this.element), this.axes) : undefined;
    if (!this.geometry) return;
    this.labelChoices.clear();
    this.#draw(compose(drawing, this.styles, this.geometry, this.labelChoices), this.geometry);
  }

  clear() {
    Plotly.purge(this.graph);
    this.axes = this.geometry = this.painter = undefined;
  }

  /**
   * @param {Scene} scene
   * @param {Geometry} geometry
   */
  #draw(scene, geometry) {
    const palette = currentPalette();
    this.painter?.release();
    const page = { ...layout(geometry, palette), datarevision: ++this.revision };
    // With nothing to load, Plotly has finished by the time that this call returns.
    Plotly.react(this.graph, traces(scene, geometry, palette), page, PLOTLY_CONFIG);
    this.painter = new Painter(this.graph, geometry, palette);
  }
}
