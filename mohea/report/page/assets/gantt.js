// The Gantt chart: a row for each machine with bars coloured by job, or the other way round.

import { openTime } from "./calendar.js";
import { dateTicks, hasDates } from "./dates.js";
import { byId, distinctNames, element, textWidth, widest } from "./dom.js";
import { figure, length, withUnit } from "./format.js";
import { groups, lookOf } from "./legend.js";
import { outcomesOf } from "./orders.js";
import { calendarOf, measures, replan, shop } from "./plans.js";
import { changeoverBars, closedShade, dueMark, placed } from "./surroundings.js";

const CROWDED_ROWS = 18;
const SLIVER = 11; // pixels: a narrower bar has no room for an outline or a label
const operationAt = new WeakMap();

export const otherKind = (kind) => (kind === "machine" ? "job" : "machine");
export const operationUnder = (event) => operationAt.get(event.target);

const total = (operations, field) => operations.reduce((sum, operation) => sum + operation[field], 0);
const changeovers = (operations) => operations.flatMap(({ changeover }) => changeover ?? []);

/** The columns at the right, each a heading and then a figure, and perhaps a remark, for every row. */
function totalColumns(rows, by, makespan) {
  const { makespan: clock, cost } = measures;
  const load = (row, machine) => {
    const [time, open] = [total(row, "time"), openTime(calendarOf(machine), 0, makespan)];
    const busy = Math.round((100 * (time + total(changeovers(row), "time"))) / (open || 1));
    return [hasDates ? length(time, 3600) : figure(clock, time), `${busy}%`];
  };
  const finish = (row) => [figure(clock, row.reduce((latest, { done }) => Math.max(latest, done), 0))];
  const spent = (row) => [figure(cost, total(row, "cost") + total(changeovers(row), "cost"))];
  const [title, cell] = by === "machine" ? ["Load", load] : ["Ends", finish];
  const columns = [[[withUnit(title, clock)], ...rows.map(cell)]];
  if (cost) columns.push([[withUnit("Cost", cost)], ...rows.map(spent)]);
  return columns;
}

function totalsCell(tag, columns, line) {
  const cells = columns.map((column) => {
    const [text, remark] = column[line];
    return element("span", "", text, remark ? element("small", "", remark) : "");
  });
  return element(tag, "totals", element("div", "", ...cells));
}

/** Round moments that leave room for their labels, each as [ticks, label]. */
function ticksAlong(span, width) {
  if (hasDates) return dateTicks(0, span, width / 85);
  const least = Math.max(1, (span * (textWidth(figure(measures.makespan, span)) + 44)) / Math.max(width, 1));
  const power = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((each) => each >= least);
  return Array.from({ length: span / step + 1 }, (_, index) => [index * step, figure(measures.makespan, index * step)]);
}

function drawTicks(scale, ticks, span, width) {
  for (const [time, text] of ticks) {
    const isCut = (room) => (room / span) * width < textWidth(text) / 2;
    const namesADay = hasDates && !text.includes(":") && !isCut((span - time) / 2); // which begins at its line
    const edge = isCut(time) || namesADay ? " first" : isCut(span - time) ? " last" : "";
    scale.append(placed(element("span", `tick${edge}`, text), time, null, span));
  }
}

function gridAt(ticks, span) {
  const lines = ticks.map(([time]) => `${(100 * time) / span}%`);
  const stops = lines.map((at) => `#fff0 0 ${at}, var(--rule) 0 calc(${at} + 1px), `).join("");
  return `linear-gradient(to right, ${stops}#fff0 0 100%)`;
}

/** The fullest label that fits. */
function barLabel(operation, kind, width) {
  const [name, tag] = [groups[kind].names[operation[kind]], groups[kind].tags[operation[kind]]];
  if (width < SLIVER || width < textWidth(tag, 11) + 3) return "";
  return [`${name} · ${operation.label}`, name].find((label) => textWidth(label, 11) + 8 <= width) ?? tag;
}

/** A bar for each piece of an operation, joined by a line through its pauses. */
function barsOf(operation, { by, highlight, critical }, { due }, span, trackWidth) {
  const kind = otherKind(by);
  const inHighlight = highlight && operation[highlight.kind] === highlight.index;
  const mood = critical?.has(operation) ? "critical" : (critical || highlight) && !inHighlight && "dim";
  const longest = operation.pieces.reduce((one, other) => (other[1] - other[0] > one[1] - one[0] ? other : one));
  const bar = (from, to, label, ...more) => {
    const classes = [`bar ${lookOf(operation[kind])}`, mood, operation.hasMoved && "moved", ...more];
    const made = placed(element("div", classes.filter(Boolean).join(" "), label), from, to, span);
    operationAt.set(made, operation);
    return made;
  };
  const pieces = operation.pieces.map((piece) => {
    const [from, to] = piece;
    const width = ((to - from) / span) * trackWidth;
    const gap = width < 3 ? 0 : span / trackWidth; // a pixel between neighbours
    const looks = [width < SLIVER && "sliver", operation.time === 0 && "instant", due !== null && to > due && "overdue"];
    return bar(from, to - gap, piece === longest ? barLabel(operation, kind, width) : "", ...looks);
  });
  return pieces.length > 1 ? [bar(operation.start, operation.end, "", "pause sliver"), ...pieces] : pieces;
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
  table.style.setProperty("--rows", rows.length);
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

  const [span, labels] = [makespan || 1, distinctNames(names, nameWidth)];
  const [ticks, outcomes] = [ticksAlong(span, trackWidth), outcomesOf(operations)];
  const shades = shop.calendars.map((stretches) => closedShade(stretches, span));
  const followed = view.highlight?.kind === "job" && outcomes[view.highlight.index];
  table.style.setProperty("--grid", gridAt(ticks, span));
  drawTicks(scale, ticks, span, trackWidth);
  for (const outcome of outcomes) scale.append(dueMark(outcome, span));
  lines.forEach(({ children: [name, track] }, index) => {
    name.append(labels[index]);
    name.title = names[index];
    if (view.by === "machine") track.style.setProperty("--shade", shades[shop.machineCalendar[index]]);
    for (const operation of rows[index]) {
      if (view.by === "machine") track.append(...changeoverBars(operation, span));
      track.append(...barsOf(operation, view, outcomes[operation.job], span, trackWidth));
    }
    if (replan) track.append(placed(element("div", "past"), 0, Math.min(replan.now, span), span));
    if (view.by === "job" || followed) track.append(dueMark(view.by === "job" ? outcomes[index] : followed, span));
  });
  const middle = (scrollLeft + clientWidth / 2) / scrollWidth; // stays in view, whatever the zoom
  frame.scrollTo(view.zoom > 1 ? middle * frame.scrollWidth - clientWidth / 2 : 0, scrollTop);
}
