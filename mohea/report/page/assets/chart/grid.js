// The chart's table: a ruler, and a track for each row between its name and its totals. Only what is in view is painted.

import { statusClass } from "./colours.js";
import { isDate } from "./dates.js";
import { element } from "./dom.js";
import { distinctNames, widest } from "./names.js";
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

const WIDEST_NAMES = 0.22; // as a share of the chart's width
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

  /** Build the table anew, with no bars yet, and return the width of its tracks. */
  build(plan, rowKind, axis) {
    const { frame } = this;
    const { scrollTop, clientWidth } = frame;
    const rows = rowsOf(plan, rowKind, axis);
    const names = rows.map((row) => row.name);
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

  paint(viewport, view) {
    const tracks = view.isPrinting ? this.tracks : this.#tracksInView();
    const { now } = this.#plan.scene;
    const marks = rulerMarks(viewport, now);
    const shared = {
      hours: verticalLines(marks.ticks.map(({ pixel }) => pixel)),
      days: verticalLines(marks.days.map(({ pixel }) => pixel).filter((pixel) => pixel > 0)),
      seams: bands(viewport.axis.seams, viewport),
      now: now === null ? "" : verticalLines([viewport.pixelOf(now)]),
    };
    drawRuler(this.ruler, marks, viewport, this.#plan);

    // A job's row has its own due date, and other rows that of the job that is followed.
    const followed = view.highlight?.kind === "job" ? view.highlight.index : null;
    for (const track of tracks) {
      const job = this.#rowKind === "job" ? track.row.index : followed;
      track.paint(viewport, view, { ...shared, ...this.#dueLine(job, viewport) });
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
