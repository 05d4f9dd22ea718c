// A deadline or a budget as someone types it: in any of the ways that limits.py takes. What is not understood is NaN.

import { hasDates, ticksAt } from "./dates.js";
import { data } from "./plans.js";

const SPACERS = /[ '’\u00a0\u2009\u202f]/g;
const SECONDS = { s: 1, min: 60, h: 3600 };
const MONTH_NAMES = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** 1234.5 from 1,234.5, 1.234,5 or 1 234,5. A 1,250 is whichever of its two readings is nearer to `typical`. */
function numberIn(text, typical) {
  const digits = text.replace(SPACERS, "").replace(/[.,]$/, "");
  if (!/^[.,]?\d+([.,]\d+)*$/.test(digits)) return NaN;
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const small = Number(digits.replace(",", "."));
    return typical > small * Math.sqrt(1000) ? Number(digits.replace(",", "")) : small;
  }
  const last = digits.match(/[.,](?=\d*$)/)?.[0];
  const mark = last && digits.split(last).length === 2 ? last : "\0";
  const [whole, fraction = "0"] = digits.split(mark);
  if (/[.,]/.test(whole) && !/^[1-9]\d{0,2}([.,]\d\d)*([.,]\d{3})+$/.test(whole)) return NaN;
  return Number(`${whole.replace(/[.,]/g, "") || 0}.${fraction}`);
}

/** Exact, as a product would not be. */
const ticksOf = (measure, number) => (number < 1e-6 ? number : Number(`${number}e${measure.decimals}`));
const typicalOf = (measure) => measure.ticks[data.knee] / 10 ** measure.decimals;

export function budgetIn(measure, text) {
  const [, before, digits, after] = text.trim().match(/^([^\d.,-]*)([\d.,'’\s]+)(\D*)$/) ?? [];
  const sign = `${before}${after}`.trim().toLowerCase();
  const isOurs = !sign || (data.units.money[sign] ?? sign) === measure.unit.toLowerCase() || (!measure.unit && /^[$£¥€]$/.test(sign));
  return digits && isOurs ? ticksOf(measure, numberIn(digits, typicalOf(measure))) : NaN;
}

export function deadlineIn(measure, text) {
  const typed = text.trim().toLowerCase();
  const clock = typed.match(/^(\d+)(?::|\s*h\s*)([0-5]\d)(?::([0-5]\d))?\s*(?:h|m|min)?$/);
  const inTicks = (seconds) => Math.round((1e6 * seconds * 10 ** measure.decimals) / SECONDS[measure.unit]) / 1e6;
  if (clock) return inTicks(3600 * clock[1] + 60 * clock[2] + Number(clock[3] ?? 0));
  const date = hasDates ? dateIn(typed) : NaN;
  if (!Number.isNaN(date)) return ticksAt(date);
  const [, digits, word] = typed.match(/^([\d.,'’\s]+)(\D*)$/) ?? [];
  const unit = word && (data.units.time[word.trim().replace(/\.$/, "")] ?? word.trim());
  const number = digits ? numberIn(digits, typicalOf(measure)) : NaN;
  return !unit || unit === measure.unit ? ticksOf(measure, number) : inTicks(number * SECONDS[unit]);
}

/** Seconds since 1970. A bare date means the end of that day. */
function dateIn(typed) {
  const [time, hour, minute, second, half] = typed.match(/[\st,]+(\d\d?):([0-5]\d)(?::([0-5]\d))?\s*(?:([ap])\.?m\.?)?$/) ?? [""];
  const parts = typed.slice(0, typed.length - time.length).match(/\d+|\p{L}+/gu)?.slice(-3) ?? [];
  const named = parts.findIndex((part) => MONTH_NAMES.includes(part.slice(0, 3)));
  const numbers = parts.map((part, place) => (place === named ? MONTH_NAMES.indexOf(part.slice(0, 3)) + 1 : Number(part)));
  let [day, month, year] = parts[0]?.length === 4 && named !== 0 ? numbers.reverse() : numbers;
  if (parts.length < 3 || (year >= 100 && year < 1900) || (year < 100 && parts[2].length !== 2)) return NaN;
  if (named < 0 && parts[0].length < 4 && day !== month && Math.max(day, month) <= 12 && !data.dateOrder) return NaN;
  const isMonthFirst = named === 0 || (named < 0 && parts[0].length < 4 && (month > 12 || (day <= 12 && data.dateOrder === "month-first")));
  if (isMonthFirst) [day, month] = [month, day];
  const date = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  if (date.getUTCMonth() !== month - 1 || hour > 24) return NaN;
  const hours = half ? (hour % 12) + (half === "p" ? 12 : 0) : hour;
  return date / 1000 + (time ? 3600 * hours + 60 * minute + Number(second ?? 0) : 86400);
}
