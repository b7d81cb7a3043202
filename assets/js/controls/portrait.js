// A click in the triangle starts the epidemic there.
import { startingAt } from "../state/shares.js";
import { one } from "../page/dom.js";
import { plots, shown } from "../drawing/render.js";
import { change, state } from "../state/state.js";

const SLACK = 5;

export function connectPortrait() {
  const plot = plots["phase-portrait"];
  /** @param {MouseEvent} event The point under it, if that is in the triangle or all but. */
  const pointUnder = (event) => {
    if (!plot.geometry) return null;
    const { left, top } = plot.element.getBoundingClientRect();
    const [px, py] = [event.clientX - left, event.clientY - top];
    const { x, y } = plot.geometry;
    const inside =
      x.value(px + SLACK) >= 0 &&
      y.value(py - SLACK) >= 0 &&
      x.value(px - SLACK) + y.value(py + SLACK) <= 1;
    return inside ? { susceptible: x.value(px), infected: y.value(py) } : null;
  };
  plot.element.addEventListener("pointermove", (event) => {
    plot.element.style.cursor = pointUnder(event) ? "crosshair" : "";
  });
  plot.element.addEventListener("click", (event) => {
    const point = pointUnder(event);
    if (!point || !plot.geometry) return;
    const onLine = plot.geometry.y.pixel(0) - plot.geometry.y.pixel(point.infected) < 2 * SLACK;
    // While the mathematics is open, a click on the line of equilibria asks about that point.
    if (onLine && state.maths === "on" && shown?.plots["phase-portrait"]?.marks.stable) {
      one("#equilibria").open = true;
      one("#equilibria").scrollIntoView({ block: "nearest" });
      change({ point: Math.min(Math.max(Number(point.susceptible.toFixed(2)), 0), 1) });
    } else change(startingAt(state, point.susceptible, point.infected));
  });
}
