// Ticks as numbers and as text. A measure is one of `measures`: an objective with its unit and decimals.

import { momentText, secondsOf, spanText } from "./dates.js";
import { measures } from "./plans.js";

/** For an axis. A shop with dates counts lateness in days there, and work in hours. */
export function inUnits(measure, ticks) {
  if (!measure.seconds || measure === measures.makespan) return ticks / 10 ** measure.decimals;
  return secondsOf(measure, ticks) / (measure.name === "tardiness" ? 86400 : 3600);
}

export function axisTitle(measure, title = measure.title) {
  if (!measure.seconds || measure === measures.makespan) return withUnit(title, measure);
  return `${title} (${measure.name === "tardiness" ? "days" : "h"})`;
}

function digitsOf(measure, ticks) {
  const digits = String(ticks).padStart(measure.decimals + 1, "0");
  const point = digits.length - measure.decimals;
  return [digits.slice(0, point), digits.slice(point)];
}

const joined = (whole, fraction) => (fraction ? `${whole}.${fraction}` : whole);
const trimmed = (fraction) => fraction.replace(/0+$/, "");

/** For files: 1250.5 */
export function exact(measure, ticks) {
  const [whole, fraction] = digitsOf(measure, ticks);
  return joined(whole, trimmed(fraction));
}

/** For reading: 1,250.5, or for money 1,250.50 */
export function figure(measure, ticks) {
  if (measure.seconds && measure === measures.makespan) return momentText(ticks);
  if (measure.seconds) return spanText(secondsOf(measure, ticks), measure.name === "tardiness" ? 86400 : 3600);
  if (ticks < 0) return `-${figure(measure, -ticks)}`;
  const [whole, fraction] = digitsOf(measure, ticks);
  const shown = measure === measures.cost ? fraction && fraction.padEnd(2, "0") : trimmed(fraction);
  return joined(whole.replace(/\B(?=(\d{3})+$)/g, ","), shown);
}

export const unitOf = (measure) => (measure.seconds ? "" : measure.unit);
export const amount = (measure, ticks) => `${figure(measure, ticks)} ${unitOf(measure)}`.trim();
export const withUnit = (title, measure) => (unitOf(measure) ? `${title} (${unitOf(measure)})` : title);

/** A length of time, as against a moment. */
export const length = (ticks, longest) =>
  measures.makespan.seconds ? spanText(secondsOf(measures.makespan, ticks), longest) : amount(measures.makespan, ticks);
export const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
