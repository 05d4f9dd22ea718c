// The plans whose schedules the page holds. A large result's page has only some of them.

import { PlanReader } from "./chart/plan-reader.js";
import { data } from "./data.js";

const planReader = await PlanReader.of(data);
const pointsWithSchedule = new Set([...data.plans.points].sort((one, other) => one - other));

export const hasSchedule = (point) => pointsWithSchedule.has(point);

export const planAt = (point) => planReader.planAt(point);

/** The nearest point in a direction, 1 or -1, whose schedule the page holds. */
export function neighbour(point, direction) {
  if (direction > 0) return [...pointsWithSchedule].find((other) => other > point);
  return [...pointsWithSchedule].findLast((other) => other < point);
}
