// The Gantt chart: a row for each machine with bars coloured by job, or the other way round.

import { byId, element, shortened, textWidth, widest } from "./dom.js";
import { figure, withUnit } from "./format.js";
import { groups, lookOf } from "./legend.js";
import { measures } from "./plans.js";

const CROWDED_ROWS = 18;
const SLIVER = 11; // pixels: a narrower bar has no room for an outline or a label
const operationAt = new WeakMap();

export const otherKind = (kind) => (kind === "machine" ? "job" : "machine");
export const operationUnder = (event) => operationAt.get(event.target);

const total = (operations, field) => operations.reduce((sum, operation) => sum + operation[field], 0);

/** The columns at the right, each a heading and then a figure, and perhaps a remark, for every row. */
function totalColumns(rows, by, makespan) {
  const { makespan: clock, cost } = measures;
  const busy = (time) => `${Math.round((100 * time) / (makespan || 1))}%`;
  const load = (row) => [figure(clock, total(row, "time")), busy(total(row, "time"))];
  const finish = (row) => [figure(clock, row.at(-1).end)];
  const [title, cell] = by === "machine" ? ["Load", load] : ["Ends", finish];
  const columns = [[[withUnit(title, clock)], ...rows.map(cell)]];
  if (cost) columns.push([[withUnit("Cost", cost)], ...rows.map((row) => [figure(cost, total(row, "cost"))])]);
  return columns;
}

function totalsCell(tag, columns, line) {
  const cells = columns.map((column) => {
    const [text, remark] = column[line];
    return element("span", "", text, remark ? element("small", "", remark) : "");
  });
  return element(tag, "totals", element("div", "", ...cells));
}

/** A step of 1, 2 or 5 times a power of ten ticks that leaves room for the labels. */
function tickStep(span, width) {
  const least = Math.max(1, (span * (textWidth(figure(measures.makespan, span)) + 44)) / Math.max(width, 1));
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least);
}

function drawTicks(scale, step, span, width) {
  for (let time = 0; time <= span; time += step) {
    const text = figure(measures.makespan, time);
    const atTheEdge = ((span - time) / span) * width < textWidth(text) / 2;
    const tick = element("span", atTheEdge ? "tick last" : "tick", text);
    tick.style.left = `${(100 * time) / span}%`;
    scale.append(tick);
  }
}

/** The fullest label that fits. */
function barLabel(operation, kind, width) {
  const [name, tag] = [groups[kind].names[operation[kind]], groups[kind].tags[operation[kind]]];
  if (width < SLIVER || width < textWidth(tag, 11) + 3) return "";
  return [`${name} · ${operation.label}`, name].find((label) => textWidth(label, 11) + 8 <= width) ?? tag;
}

function bar(operation, { by, highlight, critical }, span, trackWidth) {
  const kind = otherKind(by);
  const width = (operation.time / span) * trackWidth;
  const inHighlight = highlight && operation[highlight.kind] === highlight.index;
  const classes = [
    `bar ${lookOf(operation[kind])}`,
    width < SLIVER && "sliver",
    operation.time === 0 && "instant",
    critical?.has(operation) ? "critical" : (critical || highlight) && !inHighlight && "dim",
  ];
  const made = element("div", classes.filter(Boolean).join(" "), barLabel(operation, kind, width));
  const gap = width < 3 ? 0 : 1; // pixels between neighbours
  made.style.left = `${(100 * operation.start) / span}%`;
  made.style.width = `${(100 * (width - gap)) / trackWidth}%`;
  operationAt.set(made, operation);
  return made;
}

/** `view` has `by` ("machine" or "job"), `zoom`, and perhaps a `highlight` and the set of `critical` operations. */
export function drawGantt(operations, makespan, view) {
  const { names } = groups[view.by];
  const rows = names.map(() => []);
  for (const operation of operations) rows[operation[view.by]].push(operation);
  const columns = totalColumns(rows, view.by, makespan);
  const columnWidth = widest(columns.flat().map(([text, remark]) => (remark ? `${text} 100%.` : text))) + 16;

  const corner = element("th", "name", view.by === "machine" ? "Machine" : "Job");
  const scale = element("th");
  const body = element("tbody");
  const head = element("thead", "", element("tr", "", corner, scale, totalsCell("th", columns, 0)));
  const table = element("table", rows.length > CROWDED_ROWS ? "crowded" : "", head, body);
  table.style.setProperty("--longest-name", `${Math.ceil(widest([...names, corner.textContent])) + 14}px`);
  table.style.setProperty("--widest-totals", `${Math.ceil(columnWidth) * columns.length}px`);
  table.style.setProperty("--zoom", view.zoom);
  const lines = rows.map((_, index) =>
    element("tr", "", element("th", "name"), element("td", "track"), totalsCell("td", columns, index + 1)),
  );
  body.append(...lines);

  // The empty rows go in first: which labels fit depends on the widths that the browser gives them.
  const frame = byId("gantt");
  const { scrollLeft, scrollTop, scrollWidth, clientWidth } = frame;
  frame.classList.toggle("zoomed", view.zoom > 1);
  frame.replaceChildren(table);
  const [nameWidth, trackWidth] = [corner.clientWidth - 10, scale.clientWidth];

  const span = makespan || 1;
  const step = tickStep(span, trackWidth);
  table.style.setProperty("--tick-gap", `${(100 * step) / span}%`);
  drawTicks(scale, step, span, trackWidth);
  lines.forEach(({ children: [name, track] }, index) => {
    name.append(shortened(names[index], nameWidth));
    name.title = names[index];
    for (const operation of rows[index]) track.append(bar(operation, view, span, trackWidth));
  });
  const middle = (scrollLeft + clientWidth / 2) / scrollWidth; // stays in view, whatever the zoom
  frame.scrollTo(view.zoom > 1 ? middle * frame.scrollWidth - clientWidth / 2 : 0, scrollTop);
}
