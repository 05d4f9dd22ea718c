// Choosing by deadline, budget or late orders. The order of preference comes from choice.py, so `mohea pick` agrees.
//
// The browser's own fields read what is typed. A limit has the `name` of what it limits, and `most`, which is in whole
// ticks or in orders.

import { isDate, momentText, ticksAt } from "./chart/dates.js";
import { amount } from "./chart/format.js";
import { data, measures } from "./data.js";

export const LATE_ORDERS = "late orders";
const MOST_HOPELESS_NAMES = 6;
const LIKE_THOUSANDS = /^[1-9]\d{0,2}\.\d{3}$/; // 12.500, which much of the world reads as 12500

const wishName = (name) => (name === "cost" ? "budget" : "deadline");

/** The most whole ticks that are within a number. Their product alone may fall just short, as 0.29 × 100 does. */
function ticksWithin(measure, number) {
  const ticksPerUnit = 10 ** measure.decimals;
  const nearest = Math.round(number * ticksPerUnit);
  return nearest / ticksPerUnit > number ? nearest - 1 : nearest;
}

/** The limit in a field, or null if the field is empty or holds something that the browser does not accept. */
export function readLimit(name, field) {
  if (field.value === "" || !field.validity.valid) return null;
  if (name === LATE_ORDERS) return { name, most: field.valueAsNumber };
  const measure = measures[name];
  if (isDate(measure)) return { name, most: Math.floor(ticksAt(measure, field.valueAsNumber / 1000)) };
  return { name, most: ticksWithin(measure, field.valueAsNumber) };
}

/** Say back what a field was taken to mean, or what is wrong with it. */
export function describeLimit(name, field) {
  if (!field.validity.valid) return `This is not understood, so the plan has not changed. ${expectedInput(name)}`;
  const limit = readLimit(name, field);
  if (!limit) return "";
  if (name === LATE_ORDERS) return `At most ${limit.most} late.`;

  const measure = measures[name];
  if (isDate(measure)) return `Deadline: ${momentText(measure, limit.most)}.`;
  const title = name === "cost" ? "Budget" : "Deadline";
  const number = field.valueAsNumber.toLocaleString("en", { maximumFractionDigits: 20 });
  const value = `${number} ${measure.unit}`.trim();
  if (!LIKE_THOUSANDS.test(field.value)) return `${title}: ${value}.`;
  return `${title}: ${value}. The point marks decimals; for thousands, type ${field.value.replace(".", "")}.`;
}

function expectedInput(name) {
  if (name === LATE_ORDERS) return "Give a whole number, such as 3.";
  if (name === "cost") return "Give a number, such as 13500.50.";
  return isDate(measures[name]) ? "Give both a date and a time." : "Give a number, such as 37.5.";
}

/** The best point within a limit; or else the nearest, with a verdict that says why. */
export function chooseWithin({ name, most }) {
  const candidates = data.preference[name];
  const values = name === LATE_ORDERS ? data.lateCounts : measures[name].ticks;
  const point = candidates.find((candidate) => values[candidate] <= most);
  if (point !== undefined) return { point, verdict: "" };

  const nearest = candidates.reduce((best, other) => (values[other] < values[best] ? other : best));
  const reason = name === LATE_ORDERS ? whyNotSoFewLate(most) : whyNotWithin(measures[name], most);
  return { point: nearest, verdict: `${reason} This is the nearest plan.` };
}

function whyNotSoFewLate(most) {
  if (most >= data.hopeless.length) {
    return "The search found no plan with so few late orders, but has not ruled one out.";
  }
  const names = data.hopeless.slice(0, MOST_HOPELESS_NAMES).join(", ");
  return `This is impossible: ${names} cannot be on time whatever the plan${data.claimLimit}.`;
}

function whyNotWithin(measure, most) {
  const wish = wishName(measure.name);
  const bound = amount(measure, measure.bound);
  if (most >= measure.bound) {
    return `The search found no plan within this ${wish}, but the lower bound of ${bound} does not rule one out.`;
  }
  const beatsBound = isDate(measure) ? `ends before ${bound}` : `has a ${measure.name} below ${bound}`;
  return `This ${wish} is impossible: the lower bound proves that no schedule ${beatsBound}${data.claimLimit}.`;
}
