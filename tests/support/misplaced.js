// The body of a function that lists the labels which touch a mark, or stand nearer to another mark
// than to their own. It reads the SVG as a reader does: a label's own marks are those of its colour.
const faults = [];
let count = 0;
const SLACK = 2;

const probe = document.body.appendChild(document.createElement("i"));
probe.style.color = "var(--guide)";
const guide = getComputedStyle(probe).color;
probe.remove();

/** Points along a path of straight pieces, in the window's pixels. */
function dotsOf(path) {
  const { e, f } = path.getScreenCTM();
  const dots = [];
  let last;
  for (const [, command, ...place] of path.getAttribute("d").matchAll(/([ML])([^,]+),([^MLZ]+)/g)) {
    const [x, y] = [Number(place[0]) + e, Number(place[1]) + f];
    const steps = command === "L" ? Math.ceil(Math.hypot(x - last[0], y - last[1])) : 0;
    for (let step = 1; step < steps; step++) {
      dots.push([
        last[0] + ((x - last[0]) * step) / steps,
        last[1] + ((y - last[1]) * step) / steps,
      ]);
    }
    dots.push((last = [x, y]));
  }
  return dots;
}

function marksOf(graph, styles) {
  const { left, top } = graph.getBoundingClientRect();
  return graph.data.flatMap(({ uid, mode, fill, line, marker, yaxis = "y" }) => {
    const style = styles[uid] ?? {};
    if (mode === "text" || fill || style.faint || line?.color === guide) return [];
    const nodes = [...graph.querySelectorAll(`.trace${uid} :is(.js-line, .point)`)];
    if (marker) {
      const color = style.hollow ? marker.line.color : marker.color;
      return nodes.map((node) => {
        const { e, f } = node.getScreenCTM();
        return { uid, color, point: true, radius: marker.size / 2, dots: [[e, f]] };
      });
    }
    const [across, up] = [graph._fullLayout.xaxis, graph._fullLayout[yaxis.replace("y", "yaxis")]];
    const inside = (at, { _offset, _length }) => at >= _offset && at <= _offset + _length;
    const dots = nodes
      .flatMap(dotsOf)
      .filter(([x, y]) => inside(x - left, across) && inside(y - top, up));
    return [
      { uid, arrow: style.kind === "arrows", color: line.color, radius: line.width / 2, dots },
    ];
  });
}

const least = (dots, measure) => dots.reduce((low, dot) => Math.min(low, measure(dot)), Infinity);

for (const graph of document.querySelectorAll(".pane:not([hidden]) .js-plotly-plot")) {
  const plot = graph.parentElement.id;
  const drawn = marksOf(graph, arguments[0][plot]);
  const leaders = drawn.filter(({ uid }) => uid.startsWith("leaders"));
  const marks = drawn.filter((mark) => !leaders.includes(mark));
  for (const text of graph.querySelectorAll(".tracelabels text")) {
    const { left, right, width } = text.getBoundingClientRect();
    if (!width) continue;
    count++;
    // A text's box is taller than its letters.
    const size = parseFloat(text.style.fontSize);
    const baseline = text.getScreenCTM().f + Number(text.getAttribute("y"));
    const [middle, half] = [baseline - 0.25 * size, 0.42 * size];
    const away = ([x, y]) =>
      Math.hypot(Math.max(left - x, x - right, 0), Math.max(Math.abs(y - middle) - half, 0));
    const ranked = marks
      .map((mark) => ({ ...mark, away: least(mark.dots, away) }))
      .sort((a, b) => a.away - b.away);
    const report = (fault, { uid }) =>
      faults.push(`${plot}: “${text.textContent}” ${fault} ${uid}`);
    const touched = ranked.find((mark) => mark.away < mark.radius);
    if (touched) report("touches", touched);
    if (leaders.some(({ dots }) => least(dots, away) < 5)) continue;
    const named = ranked.filter(
      ({ uid, point }) => point && uid.replace("-detail", "") === text.textContent,
    );
    const own = named.length ? named : ranked.filter(({ color }) => color === text.style.fill);
    // The curves through a point do not compete with it.
    const through = ({ dots }, { point, radius, dots: [[x, y]] }) =>
      point && least(dots, (dot) => Math.hypot(dot[0] - x, dot[1] - y)) < radius;
    const rival = (mine) =>
      ranked.find((mark) => !mark.arrow && mark.away < mine.away - SLACK && !through(mark, mine));
    const exempt = arguments[1].some((start) => text.textContent.startsWith(start));
    if (!exempt && own.length && own.every(rival)) report("is nearer to", rival(own[0]));
  }
}
return { faults, count };
