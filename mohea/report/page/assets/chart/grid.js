// The chart's table: a ruler, and a track for each row between its name and its totals. Only what is in view is painted.

import { statusClass } from "./colours.js";
import { isDate } from "./dates.js";
import { element } from "./dom.js";
import { distinctNames, namesWithoutBrackets, widest } from "./names.js";
import { rowsOf } from "./rows.js";
import { drawRuler, rulerMarks } from "./ruler.js";
import { totalsColumns } from "./totals.js";
import { bands, Track, verticalLines } from "./track.js";

export const ROW_TITLES = { machine: "Machine", job: "Order", resource: "Resource" };

// In pixels.
const NAME_PADDING = 14; // as in gantt.css, and some more so that rounding cuts no name
const TOTALS_GAP = 16;
const LEAST_WIDTH_FOR_TOTALS = 700;
const ROWS_AHEAD = 80; // rows this far beyond the frame's edges are painted too

// In shares of the chart's width.
const ROOMY_NAMES = 0.16; // wider names lose what they have in brackets
const WIDEST_NAMES = 0.22;

const SLIDING_MARGIN = 0.75; // of the view: so much is painted on each side of it during a gesture
const MOST_STRETCH = 2;
const WIDEST_REMARK = " 100%.";

function totalsWidth({ heading, cells }) {
  const texts = cells.map(({ text, remark }) => (remark ? text + WIDEST_REMARK : text));
  return Math.ceil(widest([heading, ...texts])) + TOTALS_GAP;
}

const totalsCell = ({ text, remark }) => element("td", "totals", text, remark ? element("small", "", remark) : "");

function headingCell(className, text, width) {
  const cell = element("th", className, text);
  cell.style.width = `${width}px`;
  return cell;
}

export class Grid {
  frame = element("div", "gantt-frame");
  ruler = element("div", "ruler");
  tracks = [];
  #plan;
  #rowKind;
  #painting;

  /** Build the table anew, with no bars yet, and return the width of its tracks. */
  build(plan, rowKind, axis) {
    const { frame } = this;
    const { scrollTop, clientWidth } = frame;
    const rows = rowsOf(plan, rowKind, axis);
    const fullNames = rows.map((row) => row.name);
    const names = widest(fullNames) > ROOMY_NAMES * clientWidth ? namesWithoutBrackets(fullNames) : fullNames;
    const nameWidth = Math.min(widest([...names, ROW_TITLES[rowKind]]), WIDEST_NAMES * clientWidth);
    const labels = distinctNames(names, Math.ceil(nameWidth));
    // A share of the whole plan's time would hide a week's bottleneck, so with dates the table of loads has these.
    const hasTotals = clientWidth >= LEAST_WIDTH_FOR_TOTALS && (rowKind === "job" || !isDate(plan.scene.clock));
    const totals = hasTotals ? totalsColumns(plan, rowKind) : [];

    this.tracks = rows.map((row) => new Track(row, plan));
    const lines = rows.map((row, position) => {
      const name = element("th", rowKind === "job" ? `name ${statusClass(plan, row.index)}` : "name", labels[position]);
      name.title = row.name;
      const track = element("td", "", this.tracks[position].element);
      const line = element("tr", "gantt-row", name, track, ...totals.map(({ cells }) => totalsCell(cells[row.index])));
      line.dataset.name = row.name;
      return line;
    });
    const headings = [
      headingCell("name", ROW_TITLES[rowKind], Math.ceil(nameWidth) + NAME_PADDING),
      element("th", "", this.ruler),
      ...totals.map((column) => headingCell("totals", column.heading, totalsWidth(column))),
    ];
    this.ruler.classList.toggle("dated", isDate(plan.scene.clock));
    const head = element("thead", "", element("tr", "", ...headings));
    frame.replaceChildren(element("table", "", head, element("tbody", "", ...lines)));
    frame.scrollTop = rowKind === this.#rowKind ? scrollTop : 0;
    this.#plan = plan;
    this.#rowKind = rowKind;
    return this.ruler.clientWidth;
  }

  /** Paint what is in view, after any change. */
  paint(viewport, view) {
    this.#painting = this.#newPainting(viewport.widened(0));
    this.#show(viewport, view);
  }

  /** Follow a gesture. For as long as it can, this only moves what has been painted, which costs next to nothing. */
  slide(viewport, view) {
    const { area } = this.#painting;
    const stretch = viewport.pixelsPerTick / area.pixelsPerTick;
    const isCovered = area.left <= viewport.left && viewport.right <= area.right;
    if (!isCovered || Math.max(stretch, 1 / stretch) > MOST_STRETCH) {
      this.#painting = this.#newPainting(viewport.widened(SLIDING_MARGIN));
    }
    this.#show(viewport, view);
  }

  /** Paint the rows in view that the current painting lacks, and put all those where the viewport wants them. */
  paintRows(viewport, view) {
    const { area, shared, tracks: painted } = this.#painting;
    const stretch = viewport.pixelsPerTick / area.pixelsPerTick;
    const transform = `translateX(${viewport.pixelOfPlace(area.left)}px) scaleX(${stretch})`;
    // A job's row has its own due date, and other rows that of the job that is followed.
    const followed = view.highlight?.kind === "job" ? view.highlight.index : null;
    for (const track of view.isPrinting ? this.tracks : this.#tracksInView()) {
      const job = this.#rowKind === "job" ? track.row.index : followed;
      if (!painted.has(track)) track.paint(area, view, { ...shared, ...this.#dueLine(job, area) });
      painted.add(track);
      track.sheet.style.transform = transform;
    }
  }

  /** The pixel of the tracks at which a pointer is. */
  pixelUnder({ clientX }) {
    return clientX - this.ruler.getBoundingClientRect().left;
  }

  /** The track that is nearest to a pointer. */
  trackUnder({ clientY }) {
    return this.tracks.find(({ element }) => element.getBoundingClientRect().bottom >= clientY) ?? this.tracks.at(-1);
  }

  trackOf(operation) {
    return this.tracks.find(({ row }) => row.items.some((item) => item.operation === operation));
  }

  /** Scroll the rows just far enough to show one below the ruler. */
  revealTrack(track) {
    const box = track.element.getBoundingClientRect();
    const hiddenAbove = this.ruler.getBoundingClientRect().bottom - box.top;
    const hiddenBelow = box.bottom - this.frame.getBoundingClientRect().bottom;
    if (hiddenAbove > 0) this.frame.scrollTop -= hiddenAbove;
    else if (hiddenBelow > 0) this.frame.scrollTop += hiddenBelow;
  }

  #show(viewport, view) {
    this.paintRows(viewport, view);
    drawRuler(this.ruler, rulerMarks(viewport, this.#plan.scene.now), viewport, this.#plan);
  }

  /** An `area` of time, the paths that all rows have `shared` in it, and the `tracks` painted so far. */
  #newPainting(area) {
    const { now } = this.#plan.scene;
    const { ticks, days } = rulerMarks(area, now);
    const shared = {
      hours: verticalLines(ticks.map(({ pixel }) => pixel)),
      days: verticalLines(days.map(({ pixel }) => pixel).filter((pixel) => pixel > 0)),
      seams: bands(area.axis.seams, area),
      now: now === null ? "" : verticalLines([area.pixelOf(now)]),
    };
    return { area, shared, tracks: new Set() };
  }

  #tracksInView() {
    const from = this.frame.scrollTop - ROWS_AHEAD;
    const to = this.frame.scrollTop + this.frame.clientHeight + ROWS_AHEAD;
    let lower = 0;
    return this.tracks.filter(({ row }) => {
      const upper = lower;
      lower += row.height + 1; // and its rule
      return lower >= from && upper <= to;
    });
  }

  #dueLine(job, viewport) {
    const order = this.#plan.orders[job];
    if (!order || order.due === null) return {};
    return { [order.lateness ? "missed" : "due"]: verticalLines([viewport.pixelOf(Math.max(order.due, 0))]) };
  }
}
