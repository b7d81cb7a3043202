// A click in the triangle starts the epidemic there. One on a close-up's map goes back to the whole.
import { startingAt } from "../state/shares.js";
import { one } from "../page/dom.js";
import { mapBox } from "../drawing/insets.js";
import { within } from "../drawing/geometry.js";
import { plots, shown } from "../drawing/render.js";
import { change, state } from "../state/state.js";
import { showTriangle } from "./zoom.js";

const SLACK = 5;

export function connectPortrait() {
  const plot = plots["phase-portrait"];
  /** @param {MouseEvent} event The point under it, if that is in the triangle or all but. */
  const pointUnder = (event) => {
    if (!plot.geometry) return null;
    const { left, top } = plot.element.getBoundingClientRect();
    const [px, py] = [event.clientX - left, event.clientY - top];
    const { x, y } = plot.geometry;
    if (plot.axes?.x.close) {
      if (!within(x, px) || py < y.end || py > y.start + SLACK) return null;
      const map = mapBox(plot.geometry);
      const offsets = [px - map.left, py - map.top];
      if (offsets.every((offset) => offset > -map.margin && offset < map.size + map.margin))
        return "map";
    }
    const inside =
      x.value(px + SLACK) >= 0 &&
      y.value(py - SLACK) >= 0 &&
      x.value(px - SLACK) + y.value(py + SLACK) <= 1;
    const [susceptible, infected] = [x.value(px), y.value(py)];
    const pixel = [x.value(px + 1) - susceptible, y.value(py - 1) - infected];
    return inside ? { susceptible, infected, pixel } : null;
  };
  plot.element.addEventListener("pointermove", (event) => {
    const point = pointUnder(event);
    plot.element.style.cursor = point === "map" ? "zoom-out" : point ? "crosshair" : "";
  });
  plot.element.addEventListener("click", (event) => {
    const point = pointUnder(event);
    if (!point || !plot.geometry) return;
    if (point === "map") return showTriangle();
    const close = plot.axes?.x.close;
    const onLine = plot.geometry.y.pixel(0) - plot.geometry.y.pixel(point.infected) < 2 * SLACK;
    // While the mathematics is open, a click on the line of equilibria asks about that point.
    if (onLine && state.maths === "on" && shown?.plots["phase-portrait"]?.marks.stable) {
      one("#equilibria").open = true;
      one("#equilibria").scrollIntoView({ block: "nearest" });
      const digits = close ? Math.min(Math.ceil(-Math.log10(point.pixel[0])), 12) : 2;
      change({ point: Math.min(Math.max(Number(point.susceptible.toFixed(digits)), 0), 1) });
    } else {
      // Whoever is trying starts in the whole triangle keeps it, however small the next orbit is.
      const portrait = close ? state.portrait : "whole";
      const pixel = close ? point.pixel : undefined;
      change({ ...startingAt(state, point.susceptible, point.infected, pixel), portrait });
    }
  });
}
