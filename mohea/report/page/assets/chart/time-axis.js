// Where a moment lies along the chart. A *place* is a moment on a clock on which each night is only a short seam.

import { DAY, isDate, MINUTE, midnightBefore, secondsOf, ticksAt } from "./dates.js";

const SEAM_SECONDS = 20 * MINUTE; // a squeezed span takes the room of so much open time

/** How many of some items pass a test, given that those which do come first. */
export function countLeading(items, passes) {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class TimeAxis {
  constructor({ scene, squeezed, end: planEnd }) {
    this.clock = scene.clock;
    this.seamLength = isDate(this.clock) ? SEAM_SECONDS / secondsOf(this.clock, 1) : 0;
    /** The squeezed spans: from `start` to `end` as moments, and from `left` to `right` as places. */
    this.seams = [];
    let saved = 0;
    for (const { start, end } of squeezed) {
      if (end - start <= this.seamLength) continue;
      const left = start - saved;
      saved += end - start - this.seamLength;
      this.seams.push({ start, end, left, right: end - saved });
    }
    this.horizon = Math.max(planEnd, scene.now ?? 0) + scene.room;
    this.length = this.place(this.horizon);
  }

  place(moment) {
    const seam = this.seams[countLeading(this.seams, ({ start }) => start <= moment) - 1];
    if (!seam) return moment;
    if (moment >= seam.end) return seam.right + moment - seam.end;
    return seam.left + ((moment - seam.start) / (seam.end - seam.start)) * this.seamLength;
  }

  momentAt(place) {
    const seam = this.seams[countLeading(this.seams, ({ left }) => left <= place) - 1];
    if (!seam) return place;
    if (place >= seam.right) return seam.end + place - seam.right;
    return seam.start + ((place - seam.left) / this.seamLength) * (seam.end - seam.start);
  }

  /** The squeezed span that holds a moment, if any does. */
  seamAround(moment) {
    const seam = this.seams[countLeading(this.seams, ({ start }) => start <= moment) - 1];
    return seam && moment < seam.end ? seam : undefined;
  }

  /** The first moment, from one on, that is not squeezed. */
  nextOpen(moment) {
    return this.seamAround(moment)?.end ?? moment;
  }

  /** The places between which so many working days lie. The first is that of a moment, unless its work is over. */
  workingDays(moment, count) {
    const { clock } = this;
    const left = Math.min(moment, ticksAt(clock, midnightBefore(clock, this.nextOpen(moment))));
    let right = moment;
    for (let day = 0; day < count; day++) right = ticksAt(clock, midnightBefore(clock, this.nextOpen(right)) + DAY);
    return { left: this.place(Math.max(left, 0)), right: this.place(right) };
  }
}
