// The Gantt chart's time axis: where a moment lies along a row, and the ticks, grid and shading that follow from it.

import { clock } from "./data.js";
import { dateAxisTicks, hasDates } from "./dates.js";
import { element } from "./dom.js";
import { figure } from "./format.js";
import { textWidth } from "./names.js";

const DATE_LABEL_ROOM = 85; // pixels from one date on the axis to the next, at least
const NUMBER_LABEL_GAP = 44; // pixels between two numbers on the axis, at least
const ROUND_FACTORS = [1, 2, 5, 10];

/** Maps the ticks from 0 to a plan's end onto a row of so many pixels. */
export class TimeScale {
  constructor(end, width) {
    this.end = end || 1;
    this.width = width;
    this.axisTicks = hasDates ? dateAxisTicks(0, this.end, width / DATE_LABEL_ROOM) : this.#numberTicks();
  }

  pixels(ticks) {
    return (ticks / this.end) * this.width;
  }

  get ticksPerPixel() {
    return this.end / this.width;
  }

  /** Put an element at a moment of its row, and return it. */
  placeAt(item, moment) {
    item.style.left = this.#percent(moment);
    return item;
  }

  /** Stretch an element over a span of its row, and return it. */
  placeOver(item, start, end) {
    item.style.width = this.#percent(end - start);
    return this.placeAt(item, start);
  }

  /** The labels of the axis, as elements. */
  tickLabels() {
    return this.axisTicks.map((tick) => this.placeAt(element("span", this.#tickClass(tick), tick.label), tick.moment));
  }

  /** A CSS background with a line at each tick. */
  gridBackground() {
    const lines = this.axisTicks.map(({ moment }) => this.#percent(moment));
    const stops = lines.map((line) => `#fff0 0 ${line}, var(--rule) 0 calc(${line} + 1px), `);
    return `linear-gradient(to right, ${stops.join("")}#fff0 0 100%)`;
  }

  /** A CSS background that shades closed spans. One gradient serves for them all, however many nights there are. */
  closedBackground(closedSpans) {
    const visible = closedSpans.filter(([start]) => start < this.end);
    const stops = visible.map(([start, end]) => {
      const reopens = Math.min(end, this.end);
      return `#fff0 0 ${this.#percent(start)}, var(--closed) 0 ${this.#percent(reopens)}, `;
    });
    return `linear-gradient(to right, ${stops.join("")}#fff0 0 100%)`;
  }

  #percent(ticks) {
    return `${(100 * ticks) / this.end}%`;
  }

  /** Round numbers that leave room for their labels. */
  #numberTicks() {
    const labelRoom = textWidth(figure(clock, this.end)) + NUMBER_LABEL_GAP;
    const leastStep = Math.max(1, (this.end * labelRoom) / Math.max(this.width, 1));
    const powerOfTen = 10 ** Math.floor(Math.log10(leastStep));
    const step = ROUND_FACTORS.map((factor) => factor * powerOfTen).find((candidate) => candidate >= leastStep);
    const axisTicks = [];
    for (let moment = 0; moment <= this.end; moment += step) {
      axisTicks.push({ moment, label: figure(clock, moment), beginsDay: false });
    }
    return axisTicks;
  }

  /** A label is centred on its line, unless an edge would cut it or it names the day that begins there. */
  #tickClass({ moment, label, beginsDay }) {
    const labelWidth = textWidth(label);
    const roomBefore = this.pixels(moment);
    const roomAfter = this.pixels(this.end - moment);
    if (roomBefore < labelWidth / 2 || (beginsDay && roomAfter >= labelWidth)) return "tick first";
    return roomAfter < labelWidth / 2 ? "tick last" : "tick";
  }
}
