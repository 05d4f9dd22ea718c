// Wall-clock dates. They have no zone, so they are all handled as if in UTC.

import { measures, shop } from "./plans.js";

const DAY = 86400;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const STEPS = [60, 300, 900, 1800, 3600, 10800, 21600, 43200, ...[1, 2, 7, 14, 28, 91, 364, 3640].map((n) => n * DAY)];

export const hasDates = shop.start !== null;
export const secondsOf = (measure, ticks) => (ticks * measure.seconds) / 10 ** measure.decimals;
const dateAt = (ticks) => new Date(Math.round(1000 * (shop.start + secondsOf(measures.makespan, ticks))));
export const ticksAt = (seconds) => ((seconds - shop.start) * 10 ** measures.makespan.decimals) / measures.makespan.seconds;

/** For files: 2027-01-04 06:00, with seconds only if it has them. */
export const iso = (ticks) => dateAt(ticks).toISOString().replace("T", " ").replace(/(:00)?\.000Z|Z/, "");
const clockText = (ticks) => iso(ticks).slice(11, 19);
const dayText = (date) => `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;

export function momentText(ticks) {
  const date = dateAt(ticks);
  return `${dayText(date)} ${date.getUTCFullYear()} ${clockText(ticks)}`;
}

/** What is due at midnight is due on the day that ends then. */
export function dueText(ticks) {
  const date = new Date(dateAt(ticks) - 1);
  return clockText(ticks) === "00:00" ? `${dayText(date)} ${date.getUTCFullYear()}` : momentText(ticks);
}

/** 3 d 4 h 20 min, as amounts.py writes it. */
export function spanText(seconds, longest = DAY) {
  let rest = seconds < 3600 ? Math.round(seconds) : Math.round(seconds / 60) * 60;
  const parts = [];
  for (const [name, length] of Object.entries({ d: DAY, h: 3600, min: 60, s: 1 })) {
    if (length > longest || rest < length) continue;
    parts.push(`${Math.floor(rest / length).toLocaleString("en")} ${name}`);
    rest %= length;
  }
  return parts.join(" ") || (seconds ? "under 1 s" : "0");
}

/** At most so many round moments between two others, each as [ticks, label]. Weeks begin on Mondays. */
export function dateTicks(from, to, most) {
  const [first, last] = [from, to].map((ticks) => shop.start + secondsOf(measures.makespan, ticks));
  const step = STEPS.find((seconds) => (last - first) / seconds <= most) ?? STEPS.at(-1);
  const ticks = [];
  for (let at = Math.ceil((first - 4 * DAY) / step) * step + 4 * DAY; at <= last; at += step) {
    ticks.push([ticksAt(at), at % DAY ? clockText(ticksAt(at)) : dayText(new Date(1000 * at))]);
  }
  return ticks;
}
