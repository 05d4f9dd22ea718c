// Choosing by deadline, budget or late orders. The order of preference comes from choice.py, so `mohea pick` agrees.

import { hasDates } from "./dates.js";
import { amount } from "./format.js";
import { data, measures, shop } from "./plans.js";
import { budgetIn, deadlineIn } from "./typed.js";

export const LATE = "late orders";
const EXAMPLES = { [LATE]: "3", cost: "13500.50", makespan: hasDates ? "2027-01-31 14:00" : "37.5" };

/** What was typed, in ticks or in orders; NaN if it is not understood. */
export function limitIn(name, text) {
  if (name === LATE) return /^\s*\d+\s*$/.test(text) ? Number(text) : NaN;
  return (name === "cost" ? budgetIn : deadlineIn)(measures[name], text);
}

/** Say back what a limit was taken for. */
export function understood(name, text, ticks) {
  if (!text.trim()) return "";
  if (Number.isNaN(ticks)) return `“${text}” is not understood, so the plan has not changed. Write it as ${EXAMPLES[name]}.`;
  if (name === LATE) return `At most ${ticks} late.`;
  const measure = measures[name];
  const inUnit = (ticks / 10 ** measure.decimals).toLocaleString("en", { maximumFractionDigits: Math.max(4, measure.decimals) });
  const value = measure.seconds && ticks < 1e11 ? amount(measure, ticks) : `${inUnit} ${measure.unit}`.trim();
  return `${name === "cost" ? "Budget" : "Deadline"}: ${value}.`;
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
