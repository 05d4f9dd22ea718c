// The result, as payload.py packed it. Times and costs are whole numbers of ticks.

import { piecesOf, piecesUntil } from "./calendar.js";
import { byId } from "./dom.js";

export const data = JSON.parse(byId("data").textContent);
export const { shop, measures, replan } = data;
export const planCount = data.comparisons.length;
export const landmarks = new Map(data.landmarks);

const [NEW, RUNNING] = [-1, 2]; // as in standing.py

function unpacked({ type, base64 }) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new { uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array, float64: Float64Array }[type](bytes.buffer);
}

const [jobOf, firstOption, optionMachine, optionTime, optionCost] = [
  shop.job, shop.firstOption, shop.optionMachine, shop.optionTime, shop.optionCost,
].map(unpacked);
const [waits, nameRank] = [shop.wait, shop.nameRank].map(unpacked);
const [choices, starts, changeTimes, changeCosts] = ["choice", "start", "changeover", "changeoverCost"].map(
  (key) => data.schedules[key] && unpacked(data.schedules[key]),
);
const leaders = shop.labels.map((_, index) => (!shop.arcs && jobOf[index - 1] === jobOf[index] ? [index - 1] : []));
for (const [before, after] of shop.arcs ?? []) leaders[after].push(before);
const placeOf = new Map(data.schedules.points.map((point, place) => [point, place]));

export const hasSchedule = (point) => placeOf.has(point);

export const leadersOf = (index) => leaders[index];
export const calendarOf = (machine) => shop.calendars[shop.machineCalendar[machine]];

/** A plan's operations, job by job. Each is `done` after its wait, and has the `pieces` between its pauses. */
export function operationsOf(point) {
  const offset = placeOf.get(point) * shop.labels.length;
  const operations = shop.labels.map((label, index) => {
    const option = firstOption[index] + choices[offset + index];
    const [start, time] = [starts[offset + index], optionTime[option]];
    const [job, machine, cost] = [jobOf[index], optionMachine[option], optionCost[option]];
    const past = pastOf(index, machine);
    const pieces = past.hasStarted ? piecesUntil(calendarOf(machine), start, replan.end[index]) : piecesOf(calendarOf(machine), start, time);
    const [end, description] = [pieces.at(-1)[1], shop.descriptions[index]];
    return { index, job, label, description, machine, start, time, pieces, end, done: end + waits[index], cost, ...past };
  });
  const earlier = (one, other) =>
    other.hasStarted - one.hasStarted || one.start - other.start || one.end - other.end || nameRank[one.index] - nameRank[other.index];
  const lastOn = [];
  for (const operation of [...operations].sort(earlier)) {
    operation.previous = lastOn[operation.machine];
    lastOn[operation.machine] = operation;
    const [time, cost] = [changeTimes, changeCosts].map((amounts) => amounts?.[offset + operation.index]);
    if (time || cost) operation.changeover = changeoverBefore(operation, time, cost);
  }
  return operations;
}

/** In a replan: its status, and its `old` place if the old plan had it. */
function pastOf(index, machine) {
  if (!replan) return { hasStarted: false };
  const old = replan.old_machine[index] !== NEW && { machine: replan.old_machine[index], start: replan.old_start[index] };
  return { status: replan.status[index], hasStarted: replan.stage[index] >= RUNNING, old, hasMoved: old && old.machine !== machine };
}

function changeoverBefore({ index, machine, previous, hasStarted }, time, cost) {
  const [names, familyOf, firstFamily] = shop.families;
  const [from, to] = [previous ? familyOf[previous.index] : firstFamily[machine], familyOf[index]].map((each) => names[each]);
  const isNew = replan && !hasStarted && replan.prepared[machine] !== familyOf[index];
  const begins = Math.max(previous?.end ?? 0, isNew ? replan.now : 0);
  return { from, to, time, cost, pieces: piecesOf(calendarOf(machine), begins, time) };
}

/** The nearest plan in a direction, 1 or -1, whose schedule the page holds. */
export function neighbour(point, direction) {
  const { points } = data.schedules;
  return direction > 0 ? points.find((other) => other > point) : points.findLast((other) => other < point);
}
