// A plan's operations and orders, read from scene.py's and plan_columns.py's data. Python has worked out all times.

import { tableReader, unpackTable } from "./unpack.js";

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

function readDueMarks(columns) {
  return Array.from(columns.dueMarkJob, (job, mark) => ({
    job,
    moment: columns.dueMarkMoment[mark],
    isMissed: Boolean(columns.dueMarkIsMissed[mark]),
  }));
}

function readSqueezedSpans({ squeezedEdges: edges }) {
  return Array.from({ length: edges.length / 2 }, (_, span) => ({ start: edges[2 * span], end: edges[2 * span + 1] }));
}

/** Reads the plans of one payload. Make one with `PlanReader.of`. */
export class PlanReader {
  #scene;
  #shopColumns;
  #progressColumns;
  #readTable;

  static async of(payload) {
    const reader = new PlanReader();
    reader.#scene = payload;
    reader.#shopColumns = await unpackTable(payload.shop.columns);
    reader.#progressColumns = payload.progress && (await unpackTable(payload.progress.columns));
    reader.#readTable = await tableReader(payload.plans.columns);
    return reader;
  }

  /** Everything that is shown of one plan. Its `scene` has what all plans share: the shop, the clock and the rows. */
  planAt(point) {
    const scene = this.#scene;
    const columns = this.#readTable(scene.plans.points.indexOf(point));
    return {
      scene,
      point,
      end: columns.completion.reduce((latest, completion) => Math.max(latest, completion)),
      operations: this.#operations(columns),
      completion: columns.completion, // by job
      busyPercent: columns.busyPercent, // by machine
      busyByDay: columns.busyByDay, // by machine or resource, and then by day
      squeezed: readSqueezedSpans(columns),
      resources: scene.resources ? this.#resources(columns) : [],
      orders: scene.shop.hasDue ? this.#orders(columns) : [],
      dueMarks: scene.shop.hasDue ? readDueMarks(columns) : [],
    };
  }

  /** The machines that can do an operation. */
  #ableMachines(index) {
    const { firstOption, optionMachine } = this.#shopColumns;
    return this.#scene.ableMachines?.[index] ?? [...optionMachine.subarray(firstOption[index], firstOption[index + 1])];
  }

  /** The operations, job by job. One that pauses has several bars. */
  #operations(columns) {
    const { shop, resources, progress } = this.#scene;
    const shopColumns = this.#shopColumns;
    const changeoverBars = shop.families ? readBars(columns, "changeover") : null;
    return readBars(columns, "work").map((bars, index) => {
      const option = shopColumns.firstOption[index] + columns.choice[index];
      return {
        job: shopColumns.job[index],
        label: shop.labels[index],
        description: shop.descriptions[index],
        family: shopColumns.family?.[index],
        machine: shopColumns.optionMachine[option],
        ableMachines: this.#ableMachines(index),
        time: shopColumns.optionTime[option],
        cost: shopColumns.optionCost[option] + (resources ? columns.crewCost[index] : 0),
        crew: resources ? this.#crew(columns, index) : [],
        wait: shopColumns.wait[index],
        start: bars[0].start,
        end: bars.at(-1).end,
        bars,
        lanes: { machine: columns.machineLane[index], job: columns.jobLane[index], resource: 0 },
        isCritical: Boolean(columns.isCritical[index]),
        changeover: changeoverBars ? this.#changeover(columns, index, changeoverBars[index]) : null,
        progress: progress ? this.#progress(columns, index) : null,
      };
    });
  }

  /** An operation's resources, each with how long after the start it is held. */
  #crew(columns, index) {
    const { crewWidth } = this.#scene.resources;
    const places = Array.from({ length: crewWidth }, (_, place) => index * crewWidth + place);
    const crew = places.map((place) => ({ resource: columns.crew[place], heldFor: columns.heldFor[place] }));
    return crew.filter(({ resource }) => resource >= 0);
  }

  #resources(columns) {
    return this.#scene.resources.names.map((_, resource) => ({
      load: columns.resourceLoad[resource],
      busyPercent: columns.resourceBusyPercent[resource],
      cost: columns.resourceCost[resource],
    }));
  }

  /** The changeover before an operation, or null if it needs neither time nor money for one. */
  #changeover(columns, index, bars) {
    const time = columns.changeoverTime[index];
    const cost = columns.changeoverCost[index];
    if (!time && !cost) return null;
    const { families } = this.#scene.shop;
    const from = families[columns.familyBefore[index]];
    const to = families[this.#shopColumns.family[index]];
    return { from, to, time, cost, bars };
  }

  /** In a replan: how far an operation is, and its place in the old plan if it had one. */
  #progress(columns, index) {
    const { status, pins } = this.#scene.progress;
    const progressColumns = this.#progressColumns;
    const oldMachine = this.#scene.shop.machines[progressColumns.oldMachine[index]] ?? "(gone)";
    const oldPlace = { machineName: oldMachine, start: progressColumns.oldStart[index] };
    return {
      status: status[index],
      pin: pins?.[index] ?? "",
      hasStarted: Boolean(progressColumns.hasStarted[index]),
      isDone: Boolean(progressColumns.isDone[index]),
      startIsReported: Boolean(progressColumns.startIsReported[index]),
      endIsReported: Boolean(progressColumns.endIsReported[index]),
      oldPlace: progressColumns.wasPlanned[index] ? oldPlace : null,
      hasMoved: Boolean(columns.hasMoved[index]),
    };
  }

  /** The orders, each with the parts of its lead time as lead_time.py defines them. */
  #orders(columns) {
    const { shop, resources, holdUpCauses } = this.#scene;
    const readHoldUp = (row) => ({
      machine: columns.holdUpMachine[row],
      cause: holdUpCauses[columns.holdUpCause[row]],
      resource: resources?.names[columns.holdUpResource[row]],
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
}
