// A plan as a schedule table: byte for byte the file that `mohea pick` writes.

import { element } from "./chart/dom.js";
import { exactNumber, momentCell } from "./chart/format.js";
import { clock, data, measures, shop } from "./data.js";

const SCHEDULE_HEADINGS = ["job", "operation", "machine", "start", "end", "cost"];
const PROGRESS_HEADINGS = ["actual start", "actual end", "status"];
const BYTE_ORDER_MARK = "\ufeff"; // Excel needs it to show accents
const LONGEST_FILE_STEM = 60;
const DOWNLOAD_MILLISECONDS = 60_000; // how long the browser is given to fetch the file from memory

/** The names that are quoted, or guarded so that no spreadsheet takes them for a formula. */
const csvCells = new Map(data.download.nameCells);

const crewCells = new Map(data.download.crewCells);

const nameCell = (name) => csvCells.get(name) ?? name;

function scheduleCells({ job, label, machine, start, end, cost, crew, progress }) {
  const cells = [
    nameCell(shop.jobs[job]),
    nameCell(label),
    nameCell(shop.machines[machine]),
    momentCell(clock, start),
    momentCell(clock, end),
    measures.cost ? exactNumber(measures.cost, cost) : "0",
  ];
  if (data.resources) cells.push(crewCells.get(crew.map(({ resource }) => resource).join(",")));
  if (progress) {
    cells.push(progress.startIsReported ? momentCell(clock, start) : "");
    cells.push(progress.endIsReported ? momentCell(clock, end) : "");
    cells.push(progress.status);
    if (data.progress.pins) cells.push(nameCell(progress.pin));
  }
  return cells;
}

function scheduleCsv(plan) {
  const headings = [...SCHEDULE_HEADINGS];
  if (data.resources) headings.push("resources");
  if (data.progress) headings.push(...PROGRESS_HEADINGS);
  if (data.progress?.pins) headings.push("pin");
  const rows = [headings, ...plan.operations.map(scheduleCells)];
  const text = rows.map((cells) => `${cells.join(",")}\n`).join("");
  return /\P{ASCII}/u.test(text) ? BYTE_ORDER_MARK + text : text;
}

/** Have the browser save what an address gives. Without a name, the server chooses one. */
export function download(address, fileName = "") {
  const link = element("a");
  link.href = address;
  link.download = fileName;
  link.click();
}

export function downloadPlan(plan) {
  const address = URL.createObjectURL(new Blob([scheduleCsv(plan)], { type: "text/csv" }));
  const stem = shop.name.replace(/[^\p{L}\p{N}_-]+/gu, "-").slice(0, LONGEST_FILE_STEM);
  download(address, `${stem}-point-${plan.point + 1}.csv`);
  setTimeout(() => URL.revokeObjectURL(address), DOWNLOAD_MILLISECONDS);
}
