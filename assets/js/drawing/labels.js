// Put each label where it touches no mark, and is nearer to its own than to any other. Failing
// that, it takes a leader line or fewer words, and failing those it is left out.
import { vertical, zoom } from "./geometry.js";
import { mapBox } from "./insets.js";
import { drawLeaders, leaderDots } from "./labelling/leaders.js";
import { distance, Obstacles } from "./labelling/obstacles.js";
import { placesFor } from "./labelling/places.js";
import { extent, shorter } from "./labelling/wording.js";

/**
 * @typedef {object} Surroundings
 * @property {Record<string, Style>} styles
 * @property {Map<string, Shape>} shapes
 * @property {Map<string, import("./paths.js").Place[][]>} walks
 * @property {Geometry} geometry
 * @typedef {import("./labelling/obstacles.js").Box} Box
 * @typedef {import("./labelling/places.js").Point} Point
 * @typedef {{cost: number, box: Box, dots?: Point[]}} Spot With the dots of its leader, if any.
 */

/** What each blemish costs. Moving a twentieth of the way along a curve costs about 8. */
const COST = { guide: 1.5, rival: 5, crossing: 7, leader: 70, fewerWords: 95 };
/** In pixels: marks this close in distance are a tie, and one within `RIVAL` is worth avoiding. */
const [TIE, RIVAL] = [0.75, 7];
/** A choice is a form's number times this, plus a place's number. */
const FORM = 1e4;

/**
 * Side by side, two labels keep a wide space, or they would read as one phrase.
 * @param {Box} a
 * @param {Box} b
 */
const overlap = (a, b) =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth + 2.4 * a.halfHeight &&
  Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight + 4;

/** The room that is left in one plot. */
class Room {
  /** @param {Surroundings} surroundings */
  constructor(surroundings) {
    this.surroundings = surroundings;
    this.marks = new Obstacles(surroundings, false);
    /** @type {Obstacles | undefined} Made only if a label has to move. */
    this.guides = undefined;
    /** @type {Box[]} */
    this.taken = [];
    if (surroundings.geometry.axes.x.close) {
      const { left, top, size } = mapBox(surroundings.geometry);
      const half = size / 2;
      this.taken.push({ x: left + half, y: top + half, halfWidth: half, halfHeight: half });
    }
  }

  /**
   * @param {Box} box
   * @param {Style} style
   */
  #isFree(box, style) {
    const { geometry } = this.surroundings;
    const { start: bottom, end: top } = vertical(geometry, style);
    const right = geometry.x.end + geometry.fontSize;
    return (
      box.x - box.halfWidth > geometry.x.start + 2 &&
      box.x + box.halfWidth < right &&
      box.y - box.halfHeight > top - 5 &&
      box.y + box.halfHeight < bottom - 2 &&
      !this.taken.some((other) => overlap(box, other)) &&
      !this.marks.touch(box)
    );
  }

  /** @param {Style} style How far a leader starts from the middle of such a mark. */
  #radius = ({ kind, size = 8 }) =>
    kind === "point" ? (size * zoom(this.surroundings.geometry)) / 2 + 1 : 0;

  /**
   * How easily a label could be taken for another mark's. Infinite if that one is nearer.
   * @param {Label} label
   * @param {Box} box
   * @param {Point} anchor
   */
  #doubt({ role }, box, anchor) {
    const { styles } = this.surroundings;
    if (styles[role].kind === "area") return 0;
    // A point lies on its curves, and its label cannot help being near them.
    const hosts = styles[role].kind === "point" ? this.marks.rolesAt(anchor, 1.5) : undefined;
    let own = distance(box, anchor.x, anchor.y);
    let other = Infinity;
    this.marks.some(box, own + RIVAL, (disc, gap) => {
      if (disc.role === role) own = Math.min(own, gap + disc.radius);
      else if (!hosts?.has(disc.role)) other = Math.min(other, gap + disc.radius);
    });
    return other < own - TIE ? Infinity : COST.rival * Math.max(own + RIVAL - other, 0);
  }

  /**
   * What a leader crosses. It may not meet a label, a point, or another leader.
   * @param {Label} label
   * @param {Point[]} dots
   */
  #crossings({ role, at }, dots) {
    const { styles, geometry } = this.surroundings;
    const hosts = this.marks.rolesAt(dots[0], at ? 0 : 3);
    // Where two curves meet, it would point at both.
    let cost = !at && hosts.size > 1 ? 4 * COST.crossing : 0;
    if (dots[dots.length - 1].x > geometry.x.end) return Infinity;
    for (const { x, y } of dots.slice(1)) {
      if (this.taken.some((box) => distance(box, x, y) < 3)) return Infinity;
      const blocked = this.marks.some({ x, y, halfWidth: 0, halfHeight: 0 }, 1.5, (disc) => {
        cost += COST.crossing / 2;
        const passable = styles[disc.role]?.kind === "line";
        return !passable && disc.role !== role && !hosts.has(disc.role);
      });
      if (blocked) return Infinity;
    }
    return cost;
  }

  /**
   * @param {Label} label
   * @param {Form} form
   * @param {number} index Of one of the form's places.
   * @returns {Spot | undefined} Nothing, if the label may not stand there.
   */
  try(label, { places, size, led }, index) {
    const place = index < places.count && places.at(index, size);
    if (!place) return undefined;
    const style = this.surroundings.styles[label.role];
    const { halfWidth, halfHeight } = size;
    const box = { x: Math.round(place.x), y: Math.round(place.y), halfWidth, halfHeight };
    if (!this.#isFree(box, style)) return undefined;
    const dots = led ? leaderDots(place.anchor, this.#radius(style), box) : undefined;
    let cost = dots ? this.#crossings(label, dots) : this.#doubt(label, box, place.anchor);
    if (dots && this.marks.some(box, RIVAL, () => true)) cost += 2 * COST.rival;
    return cost < Infinity ? { cost, box, dots } : undefined;
  }

  /**
   * @param {Label} label
   * @param {Form[]} forms
   * @returns {number} The best choice, or -1.
   */
  search(label, forms) {
    let [best, least] = [-1, Infinity];
    forms.forEach((form, number) => {
      for (let index = 0; index < form.places.count; index++) {
        let cost = form.cost + index * form.places.step;
        if (cost >= least) break;
        const spot = this.try(label, form, index);
        if (!spot || (cost += spot.cost) >= least) continue;
        this.guides ??= new Obstacles(this.surroundings, true);
        cost += COST.guide * this.guides.count(spot.box);
        if (cost < least) [best, least] = [number * FORM + index, cost];
      }
    });
    return best;
  }

  /** @param {Spot} spot */
  occupy({ box, dots = [] }) {
    this.taken.push(box);
    for (const { x, y } of dots) this.marks.add(x, y, 0.5, "leader");
  }
}

/** @typedef {ReturnType<typeof formsOf>[number]} Form */

/**
 * The ways to show a label: in full or cut short, and beside its mark or away from it.
 * @param {Label} label
 * @param {Surroundings} surroundings
 */
function formsOf(label, surroundings) {
  const { styles, geometry } = surroundings;
  const past = label.at && geometry.x.pixel(label.at[0]) > geometry.x.end;
  const brief = shorter(label, styles[label.role]);
  const texts = past && label.beyond ? [label.beyond] : [label.text, ...(brief ? [brief] : [])];
  const { beside, away } = placesFor(label, surroundings);
  return texts.flatMap((text, cut) => {
    const size = extent(text, Boolean(label.bold), geometry);
    const cost = cut * COST.fewerWords;
    return [
      { text, size, places: beside, led: false, cost },
      { text, size, places: away, led: true, cost: cost + COST.leader },
    ];
  });
}

/**
 * Labels of points choose first, since they have the fewest places, and then the earlier ones.
 * @param {Label[]} labels
 * @param {Surroundings} surroundings Its shapes gain the leader lines.
 * @param {Map<string, number>} choices The place that each label took last. It is updated.
 * @returns {PlacedLabel[]}
 */
export function placeLabels(labels, surroundings, choices) {
  const { styles } = surroundings;
  const room = new Room(surroundings);
  /** @type {PlacedLabel[]} */
  const placed = [];
  /** @type {import("./labelling/leaders.js").Leader[]} */
  const leaders = [];
  for (const label of [...labels.filter(({ at }) => at), ...labels.filter(({ at }) => !at)]) {
    const style = styles[label.role];
    const look = { color: style.color, bold: Boolean(label.bold) };
    const forms = formsOf(label, surroundings);
    const spotOf = (/** @type {number} */ choice) => {
      const form = forms[Math.floor(choice / FORM)];
      return form && room.try(label, form, choice % FORM);
    };
    // A label stays while its place is allowed: it would flicker otherwise, and this is quick.
    const key = label.centred ? label.text : label.role;
    let choice = choices.get(key) ?? -1;
    const spot = spotOf(choice) ?? spotOf((choice = room.search(label, forms)));
    choices.set(key, choice);
    if (!spot) continue;
    room.occupy(spot);
    const { text } = forms[Math.floor(choice / FORM)];
    placed.push({ ...look, text, x: spot.box.x, y: spot.box.y });
    if (spot.dots) leaders.push({ style, dots: spot.dots });
  }
  drawLeaders(leaders, surroundings);
  return placed;
}
