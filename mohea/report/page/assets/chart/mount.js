// The chart and the table of loads, for a page that shows one plan at a time. chart.py gives their data and styles.

import { GanttChart } from "./gantt.js";
import { drawLoad } from "./load.js";
import { PlanReader } from "./plan-reader.js";

/** A function that reads a payload and draws its plan, unless a later one has been given in the meantime. */
function payloadShower(draw) {
  let latest;
  return async (payload) => {
    latest = payload;
    const reader = await PlanReader.of(payload);
    if (payload === latest) draw(reader.planAt(0));
  };
}

/**
 * Put a Gantt chart into an element. Jobs, operations, machines and moments are spelled as in a schedule table.
 *
 * With `onMove`, work that has not started can be dragged. It gets { job, operation, machine, start }, in which the
 * start is a wish that no rule has been applied to. The outline stays until the promise that it returns has settled.
 * `onSelect` gets { job, operation, machine, start, end, status, pin, hasStarted }, or null.
 */
export function mountChart(root, { onMove, onSelect } = {}) {
  const chart = new GanttChart(root, { onMove, onSelect });
  const onceShown = (action) => (argument) => chart.plan && action(argument);
  return {
    show: payloadShower((plan) => chart.show(plan)),
    select: onceShown((names) => chart.select(names)),
    follow: onceShown((job) => chart.follow(job)),
    showDay: onceShown((day) => chart.showDay(day)),
    showToday: onceShown(() => chart.changeViewport((viewport) => viewport.fitTo("today"))),
  };
}

/** Put the table of loads by day into an element. `onDay` gets the date of a heading that is pressed: 2027-01-06. */
export function mountLoad(root, { onDay } = {}) {
  return { show: payloadShower((plan) => drawLoad(root, plan, onDay)) };
}
