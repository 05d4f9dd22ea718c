// An operation on its way to another time or machine. Its outline is only a wish: the host works out the times.

import { DAY, HOUR, isDate, MINUTE, secondsAt, secondsOf, ticksAt } from "./dates.js";
import { element } from "./dom.js";
import { momentCell, whenText } from "./format.js";
import { roundNumberAbove } from "./ruler.js";

const SNAP_STEPS = [...[1, 5, 15, 30].map((count) => count * MINUTE), HOUR, 2 * HOUR, 6 * HOUR, DAY];

// In pixels.
const LEAST_STEP = 7;
const MAGNET_REACH = 6;

export class Move {
  #chart;
  #outline = element("div", "outline");
  #homeTrack;

  constructor(chart, operation) {
    this.#chart = chart;
    this.operation = operation;
    this.#homeTrack = chart.grid.trackOf(operation);
    this.track = this.#homeTrack;
    this.start = operation.start;
    for (const track of chart.grid.tracks) {
      track.element.closest("tr").classList.add(this.#isAllowed(track) ? "able" : "unable");
    }
  }

  get #scene() {
    return this.#chart.plan.scene;
  }

  get #changesMachine() {
    return this.#chart.view.rowKind === "machine";
  }

  get #machineName() {
    return this.#scene.shop.machines[this.#changesMachine ? this.track.row.index : this.operation.machine];
  }

  get isAtHome() {
    return this.track === this.#homeTrack && this.start === this.operation.start;
  }

  /** Why it cannot be dropped here, or nothing if it can. */
  get refusal() {
    if (this.#isAllowed(this.track)) return "";
    const { shop } = this.#scene;
    const { job, label, ableMachines } = this.operation;
    const able = ableMachines.map((machine) => shop.machines[machine]).join(" or ");
    return `${this.#machineName} cannot do operation ${label} of ${shop.jobs[job]}; it needs ${able}.`;
  }

  get placeText() {
    return `${this.#machineName}, ${whenText(this.#scene.clock, this.start)}`;
  }

  /** What the host is asked for. */
  get wish() {
    const { shop, clock } = this.#scene;
    const { job, label } = this.operation;
    return { job: shop.jobs[job], operation: label, machine: this.#machineName, start: momentCell(clock, this.start) };
  }

  /** Go to a track, and to the round time or the neighbour's end that is nearest to a place. */
  aimAt(track, place) {
    const { viewport } = this.#chart;
    if (this.#changesMachine) this.track = track;
    const ends = this.track.row.items.filter((item) => item.operation !== this.operation);
    const magnets = [this.operation.start, ...ends.map((item) => item.operation.end)];
    const distance = (moment) => Math.abs(viewport.axis.place(moment) - place) * viewport.pixelsPerTick;
    const magnet = magnets.reduce((best, other) => (distance(other) < distance(best) ? other : best));
    const round = this.#rounded(viewport.axis.momentAt(place), Math.round);
    this.#setStart(distance(magnet) <= MAGNET_REACH ? magnet : viewport.axis.nextOpen(round));
  }

  /** Go so many round times later, or earlier if the number is negative. A night counts for nothing. */
  stepInTime(steps) {
    const { axis } = this.#chart.viewport;
    for (let step = 0; step < Math.abs(steps); step++) {
      const next = steps > 0 ? this.#rounded(this.start + 1, Math.ceil) : this.#rounded(this.start - 1, Math.floor);
      const seam = axis.seamAround(next);
      if (seam) this.#setStart(steps > 0 ? seam.end : this.#rounded(seam.start - 1, Math.floor));
      else this.#setStart(next);
    }
  }

  /** Go to the next machine that can do it: below for 1, and above for -1. */
  stepToMachine(direction) {
    const able = this.#chart.grid.tracks.filter((track) => this.#isAllowed(track));
    this.track = able[able.indexOf(this.track) + direction] ?? this.track;
  }

  /** Draw the outline, and return its box in the window. */
  paint() {
    const { viewport } = this.#chart;
    const outline = this.#outline;
    outline.classList.toggle("refused", !this.#isAllowed(this.track));
    outline.style.left = `${viewport.pixelOf(this.start)}px`;
    outline.style.width = `${this.operation.time * viewport.pixelsPerTick}px`;
    if (outline.parentNode !== this.track.element) this.track.element.append(outline);
    return outline.getBoundingClientRect();
  }

  /** Stop marking the machines that can do it. The outline stays while the host answers. */
  release() {
    for (const { element } of this.#chart.grid.tracks) element.closest("tr").classList.remove("able", "unable");
    this.#outline.classList.add("waiting");
  }

  remove() {
    this.release();
    this.#outline.remove();
  }

  #isAllowed(track) {
    return track === this.#homeTrack || (this.#changesMachine && this.operation.ableMachines.includes(track.row.index));
  }

  #setStart(moment) {
    this.start = Math.min(Math.max(moment, this.#scene.now ?? 0, 0), this.#chart.viewport.axis.horizon);
  }

  /** A whole tick near a moment, that is as round a time as the zoom can tell from the next. */
  #rounded(moment, round) {
    const { clock } = this.#scene;
    const leastTicks = Math.max(1, LEAST_STEP / this.#chart.viewport.pixelsPerTick);
    if (!isDate(clock)) {
      const step = roundNumberAbove(leastTicks);
      return round(moment / step) * step;
    }
    const step = SNAP_STEPS.find((seconds) => seconds >= secondsOf(clock, leastTicks)) ?? DAY;
    return round(ticksAt(clock, round(secondsAt(clock, moment) / step) * step));
  }
}
