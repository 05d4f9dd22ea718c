// Ticks as numbers and as text. A measure is one of `measures`: an objective with its unit and decimals.

import { measures } from "./plans.js";

export const inUnits = (measure, ticks) => ticks / 10 ** measure.decimals;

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
  const [whole, fraction] = digitsOf(measure, ticks);
  const shown = measure === measures.cost ? fraction && fraction.padEnd(2, "0") : trimmed(fraction);
  return joined(whole.replace(/\B(?=(\d{3})+$)/g, ","), shown);
}

export const amount = (measure, ticks) => `${figure(measure, ticks)} ${measure.unit}`.trim();
export const withUnit = (title, { unit }) => (unit ? `${title} (${unit})` : title);
export const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
