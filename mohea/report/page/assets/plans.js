// A plan's operations and orders, read from the columns of plan_columns.py. Python has worked out all their times.

import { clock, crews, data, replan, shop } from "./data.js";
import { tableReader, unpackTable } from "./unpack.js";

const shopColumns = await unpackTable(shop.columns);
const progressColumns = replan ? await unpackTable(replan.columns) : null;
const readPlanTable = await tableReader(data.plans.columns);
const tableOfPoint = new Map(data.plans.points.map((point, table) => [point, table]));
const pointsWithSchedule = [...data.plans.points].sort((one, other) => one - other);

/** A large result's page holds the schedules of only some of its plans. */
export const hasSchedule = (point) => tableOfPoint.has(point);

/** The nearest point in a direction, 1 or -1, whose schedule the page holds. */
export function neighbour(point, direction) {
  if (direction > 0) return pointsWithSchedule.find((other) => other > point);
  return pointsWithSchedule.findLast((other) => other < point);
}

/** Everything that the page shows of one plan's schedule. */
export function planAt(point) {
  const columns = readPlanTable(tableOfPoint.get(point));
  return {
    point,
    end: clock.ticks[point],
    operations: readOperations(columns),
    completion: columns.completion, // by job
    busyPercent: columns.busyPercent, // by machine
    resources: crews ? readResources(columns) : [],
    orders: shop.hasDue ? readOrders(columns) : [],
    dueMarks: shop.hasDue ? readDueMarks(columns) : [],
  };
}

/** Deal out the rows of some columns to their owners, each of which has so many in turn. */
function dealRows(counts, readRow) {
  let nextRow = 0;
  return Array.from(counts, (count) => Array.from({ length: count }, () => readRow(nextRow++)));
}

/** For each operation, its bars of one kind: "work" or "changeover". */
function readBars(columns, kind) {
  const starts = columns[`${kind}BarStart`];
  const lengths = columns[`${kind}BarLength`];
  return dealRows(columns[`${kind}BarCount`], (bar) => ({ start: starts[bar], end: starts[bar] + lengths[bar] }));
}

/** The operations, job by job. One that pauses has several bars. */
function readOperations(columns) {
  const workBars = readBars(columns, "work");
  const changeoverBars = shop.families ? readBars(columns, "changeover") : null;
  return workBars.map((bars, index) => {
    const option = shopColumns.firstOption[index] + columns.choice[index];
    return {
      job: shopColumns.job[index],
      label: shop.labels[index],
      description: shop.descriptions[index],
      machine: shopColumns.optionMachine[option],
      time: shopColumns.optionTime[option],
      cost: shopColumns.optionCost[option] + (crews ? columns.crewCost[index] : 0),
      crew: crews ? readCrew(columns, index) : [],
      wait: shopColumns.wait[index],
      start: bars[0].start,
      end: bars.at(-1).end,
      bars,
      isCritical: Boolean(columns.isCritical[index]),
      changeover: changeoverBars ? readChangeover(columns, index, changeoverBars[index]) : null,
      progress: replan ? readProgress(columns, index) : null,
    };
  });
}

/** An operation's resources, each with how long after the start it is held. */
function readCrew(columns, index) {
  const places = Array.from({ length: crews.width }, (_, place) => index * crews.width + place);
  const crew = places.map((place) => ({ resource: columns.crew[place], heldFor: columns.heldFor[place] }));
  return crew.filter(({ resource }) => resource >= 0);
}

function readResources(columns) {
  return crews.names.map((_, resource) => ({
    load: columns.resourceLoad[resource],
    busyPercent: columns.resourceBusyPercent[resource],
    cost: columns.resourceCost[resource],
  }));
}

/** The changeover before an operation, or null if it needs neither time nor money for one. */
function readChangeover(columns, index, bars) {
  const time = columns.changeoverTime[index];
  const cost = columns.changeoverCost[index];
  if (!time && !cost) return null;
  const from = shop.families[columns.familyBefore[index]];
  const to = shop.families[shopColumns.family[index]];
  return { from, to, time, cost, bars };
}

/** In a replan: how far an operation is, and its place in the old plan if it had one. */
function readProgress(columns, index) {
  const oldPlace = { machine: progressColumns.oldMachine[index], start: progressColumns.oldStart[index] };
  return {
    status: replan.status[index],
    pin: replan.pins?.[index] ?? "",
    hasStarted: Boolean(progressColumns.hasStarted[index]),
    startIsReported: Boolean(progressColumns.startIsReported[index]),
    endIsReported: Boolean(progressColumns.endIsReported[index]),
    oldPlace: progressColumns.wasPlanned[index] ? oldPlace : null,
    hasMoved: Boolean(columns.hasMoved[index]),
  };
}

/** The orders, each with the parts of its lead time as lead_time.py defines them. */
function readOrders(columns) {
  const readHoldUp = (row) => ({
    machine: columns.holdUpMachine[row],
    cause: data.holdUpCauses[columns.holdUpCause[row]],
    resource: crews?.names[columns.holdUpResource[row]],
    time: columns.holdUpTime[row],
  });
  return dealRows(columns.holdUpCount, readHoldUp).map((holdUps, job) => ({
    job,
    due: shop.due[job],
    completion: columns.completion[job],
    paddedCompletion: columns.completion[job] + columns.paddedDelay[job],
    isAtRisk: Boolean(columns.isAtRisk[job]),
    lateness: columns.lateness[job],
    leadTime: {
      ready: columns.ready[job],
      waitedFor: shop.jobs[columns.waitedFor[job]] ?? null, // null if it waited only for its release
      work: columns.workTime[job],
      holdUps,
      closed: columns.closedTime[job],
      waits: columns.waitTime[job],
    },
  }));
}

function readDueMarks(columns) {
  return Array.from(columns.dueMarkJob, (job, mark) => ({
    job,
    moment: columns.dueMarkMoment[mark],
    isMissed: Boolean(columns.dueMarkIsMissed[mark]),
  }));
}
