// The columns at the right of the Gantt chart. Each has a heading, and for every row a text and perhaps a remark.

import { clock, measures, shop } from "./data.js";
import { HOUR, hasDates } from "./dates.js";
import { element } from "./dom.js";
import { durationText, figure, withUnit } from "./format.js";
import { widest } from "./names.js";

const WIDEST_REMARK = " 100%.";
const TOTALS_GAP = 16; // pixels between two columns

const sumOver = (operations, amountOf) => operations.reduce((sum, operation) => sum + amountOf(operation), 0);

/** A supplier is never full, so its share is null. */
function loadCell(load, busyPercent) {
  const text = hasDates ? durationText(load, HOUR) : figure(clock, load);
  return { text, remark: busyPercent === null ? "" : `${busyPercent}%` };
}

function loadColumn(plan, rows) {
  const cells = rows.map((operations, machine) => {
    const load = sumOver(operations, (operation) => operation.time);
    return loadCell(load, shop.suppliers.includes(machine) ? null : plan.busyPercent[machine]);
  });
  return { heading: withUnit("Load", clock), cells };
}

function resourceColumns({ resources }) {
  const loads = resources.map(({ load, busyPercent }) => loadCell(load, busyPercent));
  const columns = [{ heading: withUnit("Load", clock), cells: loads }];
  if (resources.some(({ cost }) => cost)) {
    const costs = resources.map(({ cost }) => ({ text: figure(measures.cost, cost) }));
    columns.push({ heading: withUnit("Cost", measures.cost), cells: costs });
  }
  return columns;
}

function completionColumn(plan) {
  const cells = Array.from(plan.completion, (completion) => ({ text: figure(clock, completion) }));
  return { heading: withUnit("Ends", clock), cells };
}

function costColumn(rows) {
  const cells = rows.map((operations) => {
    const cost = sumOver(operations, (operation) => operation.cost + (operation.changeover?.cost ?? 0));
    return { text: figure(measures.cost, cost) };
  });
  return { heading: withUnit("Cost", measures.cost), cells };
}

/** The columns for a chart whose rows, each a list of operations, are of one kind: "machine", "job" or "resource". */
export function totalsColumns(plan, rows, rowKind) {
  if (rowKind === "resource") return resourceColumns(plan);
  const columns = [rowKind === "machine" ? loadColumn(plan, rows) : completionColumn(plan)];
  if (measures.cost) columns.push(costColumn(rows));
  return columns;
}

/** The pixels that the columns need, if all are as wide as the widest. */
export function totalsWidth(columns) {
  const texts = columns.flatMap(({ heading, cells }) => [
    heading,
    ...cells.map(({ text, remark }) => (remark ? text + WIDEST_REMARK : text)),
  ]);
  return Math.ceil(widest(texts) + TOTALS_GAP) * columns.length;
}

export function totalsHeading(columns) {
  const headings = columns.map(({ heading }) => element("span", "", heading));
  return element("th", "totals", element("div", "", ...headings));
}

export function totalsCell(columns, row) {
  const figures = columns.map(({ cells }) => {
    const { text, remark } = cells[row];
    return element("span", "", text, remark ? element("small", "", remark) : "");
  });
  return element("td", "totals", element("div", "", ...figures));
}
