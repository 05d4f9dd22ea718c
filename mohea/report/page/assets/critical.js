// The critical path.

import { openTime } from "./calendar.js";
import { calendarOf, leadersOf } from "./plans.js";

/** The operations that hold up the plan's end: each is the reason why a later one could start no sooner. */
export function criticalOperations(operations, makespan) {
  const critical = new Set(operations.filter((operation) => operation.done === makespan));
  for (const operation of critical) {
    const { start, machine, previous, changeover } = operation;
    const idleSince = (moment) => openTime(calendarOf(machine), moment, start);
    for (const index of leadersOf(operation.index)) if (!idleSince(operations[index].done)) critical.add(operations[index]);
    if (previous && idleSince(previous.end) === (changeover?.time ?? 0)) critical.add(previous);
  }
  return critical;
}
