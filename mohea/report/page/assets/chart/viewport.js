// The part of the time axis that is in view, and how it maps onto pixels.

import { isDate, MINUTE, secondsAt, secondsOf, ticksAt } from "./dates.js";
import { TimeAxis } from "./time-axis.js";

const NARROWEST_SECONDS = 10 * MINUTE; // unless operations are shorter
const NARROWEST_TICKS = 4;
const LEAST_BARS_ACROSS = 4; // the first view is widened until it could hold this many operations of median time
const REVEAL_MARGIN = 0.1; // of the view, kept beside something that is brought into it

/** A moment that means the same on another plan's clock, which may start earlier or have finer ticks. */
const absoluteMoment = (clock, ticks) => (isDate(clock) ? secondsAt(clock, ticks) : ticks / 10 ** clock.decimals);
const relativeMoment = (clock, moment) => (isDate(clock) ? ticksAt(clock, moment) : moment * 10 ** clock.decimals);
const absoluteTick = (clock) => absoluteMoment(clock, 1) - absoluteMoment(clock, 0);

function medianTime({ operations }) {
  const times = Float64Array.from(operations, (operation) => operation.time).sort();
  return times[times.length >> 1];
}

export class Viewport {
  left = 0; // a place
  span = 1; // in places
  width = 1; // in pixels
  /** "today" or "plan" while the view shows just that, and null once the user has moved it. */
  fit = "today";
  axis;
  #plan;
  #medianTime;

  /** Take another plan, and go on showing the same dates. */
  setPlan(plan) {
    const before = this.axis;
    this.#plan = plan;
    this.#medianTime = medianTime(plan);
    this.axis = new TimeAxis(plan);
    if (this.fit) {
      this.fitTo(this.fit);
      return;
    }
    const { clock } = this.axis;
    const leftMoment = relativeMoment(clock, absoluteMoment(before.clock, before.momentAt(this.left)));
    this.#set(this.axis.place(leftMoment), (this.span * absoluteTick(before.clock)) / absoluteTick(clock));
  }

  get right() {
    return this.left + this.span;
  }

  get pixelsPerTick() {
    return this.width / this.span;
  }

  get canZoomIn() {
    return this.span > this.#narrowest;
  }

  get canZoomOut() {
    return this.span < this.axis.length;
  }

  get #narrowest() {
    const { clock } = this.axis;
    const onTheClock = isDate(clock) ? Math.min(NARROWEST_SECONDS / secondsOf(clock, 1), this.#medianTime) : 0;
    return Math.min(Math.max(onTheClock, NARROWEST_TICKS), this.#plan.end || 1);
  }

  /** A copy that is wider by a share of itself on each side, at the same scale. */
  widened(share) {
    const { axis, left, span, width } = this;
    const factor = 1 + 2 * share;
    return Object.assign(new Viewport(), {
      axis,
      left: left - share * span,
      span: factor * span,
      width: factor * width,
    });
  }

  pixelOfPlace(place) {
    return (place - this.left) * this.pixelsPerTick;
  }

  pixelOf(moment) {
    return this.pixelOfPlace(this.axis.place(moment));
  }

  placeAt(pixel) {
    return this.left + pixel / this.pixelsPerTick;
  }

  momentAt(pixel) {
    return this.axis.momentAt(this.placeAt(pixel));
  }

  /** Show "today" with the next working day, or the whole "plan". A shop without dates has only the latter. */
  fitTo(fit) {
    const { scene, end } = this.#plan;
    const planEnd = this.axis.place(end);
    if (fit === "today" && isDate(scene.clock)) {
      const { left, right } = this.axis.workingDays(Math.max(scene.now ?? 0, 0), 2);
      const roomy = Math.max(right, left + LEAST_BARS_ACROSS * this.#medianTime);
      const hasWorkAhead = end > (scene.now ?? 0);
      this.#set(left, (hasWorkAhead ? Math.min(roomy, planEnd) : roomy) - left);
    } else {
      this.#set(0, planEnd);
    }
    this.fit = fit;
  }

  /** Show the working day that begins at a midnight, given in seconds. */
  showDay(midnight) {
    const { left, right } = this.axis.workingDays(Math.max(ticksAt(this.axis.clock, midnight), 0), 1);
    this.#set(left, right - left);
  }

  /** Enlarge by a factor, so that what lies at a pixel stays there. */
  zoom(factor, pixel) {
    const anchor = this.placeAt(pixel);
    const span = this.#allowedSpan(this.span / factor);
    this.#set(anchor - (pixel / this.width) * span, span);
  }

  panBy(pixels) {
    this.panTo(this.placeAt(pixels));
  }

  panTo(left) {
    this.#set(left, this.span);
  }

  /** Pan just far enough to show the time between two moments, or its beginning if it is too long. */
  reveal(start, end) {
    const margin = REVEAL_MARGIN * this.span;
    const left = this.axis.place(start);
    const right = this.axis.place(end);
    if (left < this.left) this.panTo(left - margin);
    else if (right > this.right) this.panTo(Math.min(left - margin, right + margin - this.span));
  }

  /** The same, but zoom out if that is needed to show all of it. */
  revealWhole(start, end) {
    const length = this.axis.place(end) - this.axis.place(start);
    const needed = length / (1 - 2 * REVEAL_MARGIN);
    if (needed > this.span) this.#set(this.axis.place(start) - REVEAL_MARGIN * needed, needed);
    else this.reveal(start, end);
  }

  #allowedSpan(span) {
    return Math.min(Math.max(span, this.#narrowest), this.axis.length);
  }

  #set(left, span) {
    this.span = this.#allowedSpan(span);
    this.left = Math.min(Math.max(left, 0), this.axis.length - this.span);
    this.fit = null;
  }
}
