// A plan as a schedule table: byte for byte the file that `mohea pick` writes.

import { hasDates, iso } from "./dates.js";
import { element } from "./dom.js";
import { exact } from "./format.js";
import { measures, operationsOf, replan, shop } from "./plans.js";

const csvCells = new Map(shop.csvCells); // quoted, and guarded so that no spreadsheet takes a name for a formula

const momentCell = (ticks) => (hasDates ? iso(ticks) : exact(measures.makespan, ticks));

const progressCells = ({ index, start, end, status }) => [
  replan.start_is_reported[index] ? momentCell(start) : "",
  replan.end_is_reported[index] ? momentCell(end) : "",
  status,
];

function scheduleCsv(point) {
  const rows = operationsOf(point).map((operation) => {
    const { job, label, machine, start, end, cost } = operation;
    return [
      ...[shop.jobs[job], label, shop.machines[machine]].map((name) => csvCells.get(name) ?? name),
      ...[start, end].map(momentCell),
      measures.cost ? exact(measures.cost, cost) : 0,
      ...(replan ? progressCells(operation) : []),
    ];
  });
  const text = `job,operation,machine,start,end,cost${replan ? ",actual start,actual end,status" : ""}\n${rows.join("\n")}\n`;
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text; // Excel needs the mark to show accents
}

export function download(href, name = "") {
  Object.assign(element("a"), { href, download: name }).click();
}

export function downloadPlan(point) {
  const address = URL.createObjectURL(new Blob([scheduleCsv(point)], { type: "text/csv" }));
  download(address, `${shop.name.replace(/[^\p{L}\p{N}_-]+/gu, "-").slice(0, 60)}-point-${point + 1}.csv`);
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
