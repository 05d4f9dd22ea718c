// Ticks as numbers and as text. A measure is an objective with its unit and decimals.

import { DAY, dueDateText, HOUR, isDate, isoText, momentText, secondsOf, shortMomentText, spanText } from "./dates.js";

const MONEY_DECIMALS = 2; // money that has decimals shows at least this many

/** Whether a measure reads as a span of time, such as 3 d 4 h. In a shop with dates, all other times do. */
const isSpan = (measure) => measure.unitSeconds !== null && !isDate(measure);

/** Lateness is counted in days. Work is counted in hours, as a day of it has no fixed length. */
function spanUnitOf(measure) {
  return measure.isLateness ? { name: "days", seconds: DAY } : { name: "h", seconds: HOUR };
}

/** The unit that follows a measure's `figure`. A date or a span of time needs none. */
export const unitOf = (measure) => (isDate(measure) || isSpan(measure) ? "" : measure.unit);

export const withUnit = (title, measure) => (unitOf(measure) ? `${title} (${unitOf(measure)})` : title);

/** A measure's value as an axis takes it. */
export function plottedValue(measure, ticks) {
  if (isSpan(measure)) return secondsOf(measure, ticks) / spanUnitOf(measure).seconds;
  return ticks / 10 ** measure.decimals;
}

/** A measure's title, with the unit of its plotted values. */
export function axisTitle(measure) {
  if (isSpan(measure)) return `${measure.title} (${spanUnitOf(measure).name})`;
  return withUnit(measure.title, measure);
}

/** The digits before and after the decimal point, taken from the ticks so that they are exact. */
function digitsOf(measure, ticks) {
  const digits = String(ticks).padStart(measure.decimals + 1, "0");
  const point = digits.length - measure.decimals;
  return { whole: digits.slice(0, point), fraction: digits.slice(point) };
}

const decimalText = (whole, fraction) => (fraction ? `${whole}.${fraction}` : whole);
const withoutTrailingZeros = (fraction) => fraction.replace(/0+$/, "");

/** A value for a file: 1250.5 */
export function exactNumber(measure, ticks) {
  const { whole, fraction } = digitsOf(measure, ticks);
  return decimalText(whole, withoutTrailingZeros(fraction));
}

/** A value for reading, without its unit: 1,250.5, or for money 1,250.50 */
export function figure(measure, ticks) {
  if (isDate(measure)) return momentText(measure, ticks);
  if (isSpan(measure)) return spanText(secondsOf(measure, ticks), spanUnitOf(measure).seconds);
  if (ticks < 0) return `-${figure(measure, -ticks)}`;
  const { whole, fraction } = digitsOf(measure, ticks);
  const inThousands = whole.replace(/\B(?=(\d{3})+$)/g, ",");
  if (measure.name === "cost" && fraction) return decimalText(inThousands, fraction.padEnd(MONEY_DECIMALS, "0"));
  return decimalText(inThousands, withoutTrailingZeros(fraction));
}

/** A value for reading, with its unit. */
export const amount = (measure, ticks) => `${figure(measure, ticks)} ${unitOf(measure)}`.trim();

/** A length of time, as against a moment. */
export function durationText(clock, ticks, longestUnit = DAY) {
  return isDate(clock) ? spanText(secondsOf(clock, ticks), longestUnit) : amount(clock, ticks);
}

export const dueText = (clock, ticks) => (isDate(clock) ? dueDateText(clock, ticks) : amount(clock, ticks));

/** A moment near today. */
export const whenText = (clock, ticks) => (isDate(clock) ? shortMomentText(clock, ticks) : amount(clock, ticks));

/** A moment as a schedule table spells it. */
export const momentCell = (clock, ticks) => (isDate(clock) ? isoText(clock, ticks) : exactNumber(clock, ticks));

/** What an order makes, as far as the shop says: 20 × Shaft. */
export const lotText = (shop, job) => [shop.quantities[job], shop.products[job]].filter(Boolean).join(" × ");

export const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
