// The Gantt chart that gantt.py describes, drawn as a table with a row for each machine, job or resource.
//
// A view has `rowKind` ("machine", "job" or "resource"), `zoom`, `showCritical`, and a `highlight` ({ kind, index }) or null.

import { changeoverElements, dueMarkElement, workElements } from "./bars.js";
import { backdrop, crews, shop } from "./data.js";
import { byId, element } from "./dom.js";
import { capitalised } from "./format.js";
import { distinctNames, widest } from "./names.js";
import { TimeScale } from "./time-scale.js";
import { totalsCell, totalsColumns, totalsHeading, totalsWidth } from "./totals.js";

const CROWDED_ROWS = 18; // a chart with more has lower rows
const NAME_CELL_PADDING = 10; // pixels, as in gantt.css
const NAME_CELL_SLACK = 4; // pixels, so that rounding cuts no name

/** The table with its totals, but with no names and no bars yet, and the cells that those go into. */
function emptyTable(names, columns, view) {
  const corner = element("th", "name", capitalised(view.rowKind));
  const axis = element("th");
  const nameCells = names.map(() => element("th", "name"));
  const tracks = names.map(() => element("td", "track"));
  const rows = names.map((_, row) => element("tr", "", nameCells[row], tracks[row], totalsCell(columns, row)));

  const head = element("thead", "", element("tr", "", corner, axis, totalsHeading(columns)));
  const table = element("table", names.length > CROWDED_ROWS ? "crowded" : "", head, element("tbody", "", ...rows));
  const longestName = Math.ceil(widest([...names, corner.textContent])) + NAME_CELL_PADDING + NAME_CELL_SLACK;
  table.style.setProperty("--longest-name", `${longestName}px`);
  table.style.setProperty("--widest-totals", `${totalsWidth(columns)}px`);
  table.style.setProperty("--rows", names.length);
  table.style.setProperty("--zoom", view.zoom);
  return { table, corner, axis, nameCells, tracks };
}

function fillNames(nameCells, names, width) {
  const labels = distinctNames(names, width);
  for (const [row, cell] of nameCells.entries()) {
    cell.append(labels[row]);
    cell.title = names[row];
  }
}

function shadeClosedTime(tracks, { closedByCalendar, rowCalendar }, scale) {
  const backgrounds = closedByCalendar.map((closedSpans) => scale.closedBackground(closedSpans));
  for (const [row, track] of tracks.entries()) {
    track.style.setProperty("--shade", backgrounds[rowCalendar[row]]);
  }
}

function fillTrack(track, operations, view, scale) {
  for (const operation of operations) {
    if (view.rowKind === "machine") track.append(...changeoverElements(operation, scale));
    track.append(...workElements(operation, view, scale));
  }
  if (backdrop.now !== null) {
    track.append(scale.placeOver(element("div", "past"), 0, Math.min(backdrop.now, scale.end)));
  }
}

/** Every due date is marked on the axis. A job's row has its own, and machines' rows that of the highlighted job. */
function markDueDates(axis, tracks, dueMarks, view, scale) {
  for (const mark of dueMarks) {
    axis.append(dueMarkElement(mark, scale));
    if (view.rowKind === "job") {
      tracks[mark.job].append(dueMarkElement(mark, scale));
    } else if (view.highlight?.kind === "job" && view.highlight.index === mark.job) {
      for (const track of tracks) track.append(dueMarkElement(mark, scale));
    }
  }
}

/** The first part of an operation, for which it holds one of its crew. `whole` is the operation itself. */
function heldPart(operation, heldFor) {
  const end = operation.start + heldFor;
  const begun = operation.bars.filter((bar) => bar.start < end);
  const bars = begun.map((bar) => ({ start: bar.start, end: Math.min(bar.end, end) }));
  return { ...operation, end, bars, whole: operation };
}

/** The operations on each of a view's rows. */
function rowsOf(plan, names, rowKind) {
  const rows = names.map(() => []);
  for (const operation of plan.operations) {
    if (rowKind !== "resource") {
      rows[operation[rowKind]].push(operation);
      continue;
    }
    for (const { resource, heldFor } of operation.crew) {
      if (heldFor) rows[resource].push(heldPart(operation, heldFor));
    }
  }
  return rows;
}

export function drawGantt(plan, view) {
  const names = { machine: backdrop.rows, job: shop.jobs, resource: crews?.names }[view.rowKind];
  const rows = rowsOf(plan, names, view.rowKind);
  const { table, corner, axis, nameCells, tracks } = emptyTable(names, totalsColumns(plan, rows, view.rowKind), view);

  // The empty table goes in first: which labels fit depends on the widths that the browser gives its cells.
  const frame = byId("gantt");
  const { scrollLeft, scrollTop, scrollWidth, clientWidth } = frame;
  frame.classList.toggle("zoomed", view.zoom > 1);
  frame.replaceChildren(table);
  const nameWidth = corner.clientWidth - NAME_CELL_PADDING;
  const scale = new TimeScale(plan.end, axis.clientWidth);

  fillNames(nameCells, names, nameWidth);
  axis.append(...scale.tickLabels());
  table.style.setProperty("--grid", scale.gridBackground());
  if (view.rowKind === "machine") shadeClosedTime(tracks, backdrop, scale);
  if (view.rowKind === "resource") shadeClosedTime(tracks, crews, scale);
  for (const [row, track] of tracks.entries()) fillTrack(track, rows[row], view, scale);
  markDueDates(axis, tracks, plan.dueMarks, view, scale);

  // What was in the middle of the frame stays there, whatever the zoom.
  const middle = (scrollLeft + clientWidth / 2) / scrollWidth;
  const left = view.zoom > 1 ? middle * frame.scrollWidth - clientWidth / 2 : 0;
  frame.scrollTo(left, scrollTop);
}
