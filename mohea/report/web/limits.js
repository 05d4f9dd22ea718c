// Choosing by deadline or budget. The order of preference comes from choice.py, so `mohea pick` agrees.

import { amount, inUnits } from "./format.js";
import { data, measures } from "./plans.js";

/** The best point within a limit on the makespan or the cost; or else the nearest, with the reason. */
export function chooseWithin({ name, value }) {
  const measure = measures[name];
  const order = data.preference[name];
  const point = order.find((candidate) => inUnits(measure, measure.ticks[candidate]) <= value);
  if (point !== undefined) return { point, verdict: "" };

  const wish = name === "cost" ? "budget" : "deadline";
  const bound = amount(measure, measure.bound);
  const reason =
    value < inUnits(measure, measure.bound)
      ? `This ${wish} is impossible: the lower bound proves that no schedule has a ${name} below ${bound}.`
      : `The search found no plan within this ${wish}, but the lower bound of ${bound} does not rule one out.`;
  const nearest = order.reduce((best, other) => (measure.ticks[other] < measure.ticks[best] ? other : best));
  return { point: nearest, verdict: `${reason} This is the nearest plan.` };
}
