// The critical path.

/** The operations that cannot end any later without delaying the whole plan. `operations` come job by job. */
export function criticalOperations(operations, makespan) {
  const critical = new Set();
  const [nextOfJob, nextOnMachine] = [new Map(), new Map()];
  // The sort is stable, so operations of time 0 keep their job's order.
  const lastFirst = [...operations].sort((one, other) => one.start - other.start || one.end - other.end).reverse();
  for (const operation of lastFirst) {
    const holdsUp = (next) => critical.has(next) && next.start === operation.end;
    const successors = [nextOfJob.get(operation.job), nextOnMachine.get(operation.machine)];
    if (operation.end === makespan || successors.some(holdsUp)) critical.add(operation);
    nextOfJob.set(operation.job, operation);
    nextOnMachine.set(operation.machine, operation);
  }
  return critical;
}
