// The frames along one slider, all else held fixed, and which of them to fetch next.
import { encode, frameQuery } from "../state/link.js";

// Small blocks answer sooner and waste less. A fast hand needs more from its two requests.
const BLOCK = { slow: 8, fast: 16 };
const FAST = 0.04;
const COSTLY_MS = 7;
const FRAME_MS = 1000 / 60;
const REST_REACH = 8;

export class Track {
  /**
   * @param {Gesture} gesture
   * @param {State} base The state at the first stop, with the time span held.
   */
  constructor(gesture, base) {
    this.query = frameQuery(base);
    this.stops = Array.from({ length: gesture.count }, (_, index) =>
      encode(gesture.itemAt?.(index) ?? gesture.changesAt(index)),
    );
    /** @type {(Frame | null | undefined)[]} Null where the server could not draw one. */
    this.frames = new Array(gesture.count);
    /** @type {Set<number>} */
    this.asked = new Set();
    /** @type {[time: number, index: number][]} */
    this.path = [];
    this.index = 0;
    /** Milliseconds for a request, and for the server to make one frame. */
    this.latency = 100;
    this.cost = 1;
  }

  /**
   * @param {number} index Where the hand is now.
   * @param {boolean} dragging Only a drag has a speed.
   */
  follow(index, dragging) {
    const now = performance.now();
    this.index = index;
    this.path = dragging ? [...this.path.filter(([time]) => now - time < 150), [now, index]] : [];
  }

  /** Stops a millisecond, with the sign of the direction. */
  get speed() {
    const [time, index] = this.path[0] ?? [-Infinity, 0];
    const elapsed = performance.now() - time;
    return elapsed < 300 ? (this.index - index) / Math.max(elapsed, FRAME_MS) : 0;
  }

  /** The frame nearest to the hand, and whether it is the very one. */
  nearest() {
    const behind = this.speed < 0 ? 1 : -1;
    for (let distance = 0; distance < this.frames.length; distance++) {
      const frame =
        this.frames[this.index + behind * distance] ?? this.frames[this.index - behind * distance];
      if (frame) return { frame, current: distance === 0 };
    }
    return null;
  }

  /**
   * The stops to ask for next. A fast hand or a slow server gets every second or fourth stop.
   * They come in aligned blocks, so that a cache can give one student's frames to the next.
   * @returns {number[]}
   */
  missing() {
    const { speed, index } = this;
    const wanted = Math.abs(speed) * Math.max(0.75 * FRAME_MS, 2.5 * this.cost);
    const stride = 2 ** Math.floor(Math.log2(Math.max(wanted, 1)));
    const reach = Math.max(REST_REACH, Math.abs(speed) * (2 * this.latency + 100));
    const direction = speed < 0 ? -1 : 1;
    // By the time that an answer arrives, the hand has moved on.
    const from = Math.min(
      Math.max(index + Math.trunc(speed * this.latency * 0.6), 0),
      this.stops.length - 1,
    );
    for (let distance = 0; distance <= reach; distance += stride) {
      for (const side of speed ? [direction] : [1, -1]) {
        const block = this.#block(from + side * distance, stride);
        if (block.length) return side > 0 ? block : block.reverse();
      }
    }
    return [];
  }

  /**
   * @param {number} index
   * @param {number} stride
   */
  #block(index, stride) {
    const size = Math.abs(this.speed) > FAST && this.cost < COSTLY_MS ? BLOCK.fast : BLOCK.slow;
    const first = Math.floor(index / (size * stride)) * size * stride;
    return Array.from({ length: size }, (_, place) => first + place * stride).filter(
      (stop) => stop in this.stops && this.frames[stop] === undefined && !this.asked.has(stop),
    );
  }

  /** @param {number[]} indices */
  request(indices) {
    return `${this.query}&${encode({ stop: indices.map((index) => this.stops[index]) })}`;
  }

  /**
   * @param {number[]} indices
   * @param {{frames: (Frame | null)[], cost: number}} answer It may stop short of `indices`.
   * @param {number} elapsed
   */
  receive(indices, { frames, cost }, elapsed) {
    frames.forEach((frame, place) => (this.frames[indices[place]] = frame));
    this.latency = (this.latency + Math.min(elapsed, 600)) / 2;
    this.cost = cost;
  }
}
