// Choosing by deadline, budget or late orders. The order of preference comes from choice.py, so `mohea pick` agrees.

import { hasDates, ticksAt } from "./dates.js";
import { amount } from "./format.js";
import { data, measures, shop } from "./plans.js";

export const LATE = "late orders";

/** What a field holds, in ticks or in orders; NaN if it is empty or half typed. */
export function limitIn(name, { valueAsNumber }) {
  if (name === LATE) return valueAsNumber;
  if (name === "makespan" && hasDates) return ticksAt(valueAsNumber / 1000);
  return Number(`${valueAsNumber}e${measures[name].decimals}`); // a product would not be exact
}

/** The best point within a limit; or else the nearest, with the reason. */
export function chooseWithin({ name, ticks }) {
  const [order, values] = [data.preference[name], name === LATE ? data.late : measures[name].ticks];
  const point = order.find((candidate) => values[candidate] <= ticks);
  if (point !== undefined) return { point, verdict: "" };
  const nearest = order.reduce((best, other) => (values[other] < values[best] ? other : best));
  return { point: nearest, verdict: `${name === LATE ? whyLate(ticks) : whyBeyond(name, ticks)} This is the nearest plan.` };
}

const whyLate = (most) =>
  most < shop.hopeless.length
    ? `This is impossible: ${shop.hopeless.slice(0, 6).join(", ")} cannot be on time whatever the plan.`
    : "The search found no plan with so few late orders, but has not ruled one out.";

function whyBeyond(name, ticks) {
  const wish = name === "cost" ? "budget" : "deadline";
  const bound = amount(measures[name], measures[name].bound);
  const never = name === "makespan" && hasDates ? `ends before ${bound}` : `has a ${name} below ${bound}`;
  return ticks < measures[name].bound
    ? `This ${wish} is impossible: the lower bound proves that no schedule ${never}.`
    : `The search found no plan within this ${wish}, but the lower bound of ${bound} does not rule one out.`;
}
