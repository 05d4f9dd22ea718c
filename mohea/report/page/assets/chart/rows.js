// The rows of the chart, of one kind: "machine", "job" or "resource". An *item* is an operation as it lies on a row.

import { lotText } from "./format.js";
import { shortForms } from "./names.js";

// Heights in pixels. A tall lane has room for two lines of text.
const LANE_HEIGHTS = { tall: 38, low: 26, shared: 20, least: 6 };
const MOST_TALL_ROWS = 14;
const SHARED_ROW_HEIGHT = 160; // a row with many lanes squeezes them to stay within this

/** The first part of an operation's bars, for which it holds one of its crew. */
function heldBars({ start, bars }, heldFor) {
  const end = start + heldFor;
  return bars.filter((bar) => bar.start < end).map((bar) => ({ start: bar.start, end: Math.min(bar.end, end) }));
}

/** The rows on which an operation lies, each with its bars there. */
function barsByRow(operation, kind) {
  if (kind !== "resource") return [[operation[kind], operation.bars]];
  const held = operation.crew.filter(({ heldFor }) => heldFor > 0);
  return held.map(({ resource, heldFor }) => [resource, heldBars(operation, heldFor)]);
}

/** What an item is called: on a job's row after its machine, and on any other after its job. */
function labelMaker({ shop }, kind) {
  const namedAfter = kind === "job" ? "machine" : "job";
  const forms = shortForms(kind === "job" ? shop.machines : shop.jobs, namedAfter);
  return (operation) => {
    const step = operation.description || `op. ${operation.label}`;
    const lot = kind !== "job" && shop.products[operation.job] ? lotText(shop, operation.job) : "";
    return { names: forms[operation[namedAfter]], step: operation.label, detail: lot ? `${lot} · ${step}` : step };
  };
}

function laneHeight(laneCount, rowCount) {
  const { tall, low, shared, least } = LANE_HEIGHTS;
  if (laneCount > 1) return Math.max(least, Math.min(shared, Math.floor(SHARED_ROW_HEIGHT / laneCount)));
  return rowCount > MOST_TALL_ROWS ? low : tall;
}

/** Each row's name, closed time and downtime. */
function emptyRows(scene, kind, placed) {
  if (kind === "job") return scene.shop.jobs.map((name, index) => ({ index, name, closed: [], downtime: [] }));
  const { names, rowCalendar, closedByCalendar, downtime } = kind === "machine" ? scene.machines : scene.resources;
  const closed = closedByCalendar.map((spans) => spans.map(([start, end]) => placed({ start, end })));
  return names.map((name, index) => ({
    index,
    name,
    closed: closed[rowCalendar[index]],
    downtime: downtime[index].map((span) => ({ ...span, ...placed(span) })),
  }));
}

/** A plan's rows. Every span in them has a `left` and a `right`, which are places on the axis. */
export function rowsOf(plan, kind, axis) {
  const { scene } = plan;
  const placed = ({ start, end }) => ({ left: axis.place(start), right: axis.place(end) });
  const rows = emptyRows(scene, kind, placed).map((row) => ({ ...row, items: [], changeovers: [] }));
  const labelOf = labelMaker(scene, kind);

  for (const operation of plan.operations) {
    for (const [row, bars] of barsByRow(operation, kind)) {
      const pieces = bars.map(placed);
      const { left } = pieces[0];
      const { right } = pieces.at(-1);
      rows[row].items.push({ operation, pieces, left, right, lane: operation.lanes[kind], label: labelOf(operation) });
    }
    if (kind === "machine") rows[operation.machine].changeovers.push(...(operation.changeover?.bars ?? []).map(placed));
  }

  for (const row of rows) {
    row.items.sort((one, other) => one.left - other.left || one.right - other.right);
    const laneCount = 1 + row.items.reduce((most, item) => Math.max(most, item.lane), 0);
    row.laneHeight = laneHeight(laneCount, rows.length);
    row.height = laneCount * row.laneHeight;
  }
  if (kind === "job") {
    const dueOf = (row) => scene.shop.due[row.index] ?? Number.MAX_VALUE;
    rows.sort((one, other) => dueOf(one) - dueOf(other));
  }
  return rows;
}
