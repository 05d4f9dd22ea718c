// Wall-clock dates. They have no zone, so they are all handled as if in UTC, in seconds since 1970.
//
// A `clock` is the measure of a shop's time, as scene.py gives it. In a shop with dates it has a `start`.

export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const FIRST_MONDAY = 4 * DAY; // 1970 began on a Thursday
const SPAN_UNITS = { d: DAY, h: HOUR, min: MINUTE, s: 1 };
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** The distances that an axis of dates may have between its ticks. */
const DATE_STEPS = [
  ...[1, 5, 15, 30].map((minutes) => minutes * MINUTE),
  ...[1, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 7, 14, 28, 91, 364, 3640].map((days) => days * DAY),
];

/** Whether a measure reads as a date. In a shop with dates, the clock does. */
export const isDate = (measure) => measure.start !== null;

/** How many seconds so many ticks of a measure last. */
export const secondsOf = (measure, ticks) => (ticks * measure.unitSeconds) / 10 ** measure.decimals;

/** A moment in ticks since the shop's start, which need not be whole. */
export const ticksAt = (clock, seconds) => ((seconds - clock.start) * 10 ** clock.decimals) / clock.unitSeconds;

export const secondsAt = (clock, ticks) => clock.start + secondsOf(clock, ticks);
const dateAt = (clock, ticks) => new Date(Math.round(1000 * secondsAt(clock, ticks)));

/** A moment for a file: 2027-01-04 06:00, with seconds and their fraction only if it has them. */
export function isoText(clock, ticks) {
  const full = dateAt(clock, ticks).toISOString().replace("T", " ").replace("Z", "");
  return full.replace(/(:00)?\.000$/, "");
}

/** 06:00, or 06:00:30. */
export function timeOfDayText(clock, ticks) {
  const [, time] = isoText(clock, ticks).split(" ");
  return time.replace(/\.\d+$/, "");
}

export const shortDayText = (date) =>
  `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
const dayText = (date) => `${shortDayText(date)} ${date.getUTCFullYear()}`;

/** A moment for reading: Mon 4 Jan 2027 06:00. */
export const momentText = (clock, ticks) => `${dayText(dateAt(clock, ticks))} ${timeOfDayText(clock, ticks)}`;

/** A moment near today: Mon 4 Jan 06:00. Only a shop that counts in seconds gets them. */
export function shortMomentText(clock, ticks) {
  const time = timeOfDayText(clock, ticks);
  return `${shortDayText(dateAt(clock, ticks))} ${clock.unitSeconds < MINUTE ? time : time.slice(0, "06:00".length)}`;
}

/** The midnight with which a moment's day begins, in seconds. */
export const midnightBefore = (clock, ticks) => Math.floor(secondsAt(clock, ticks) / DAY) * DAY;

/** A due date for reading. What is due at midnight is due on the day that ends then. */
export function dueDateText(clock, ticks) {
  if (timeOfDayText(clock, ticks) !== "00:00") return momentText(clock, ticks);
  const justBefore = new Date(dateAt(clock, ticks).getTime() - 1);
  return dayText(justBefore);
}

/** A length of time as amounts.py writes it: 3 d 4 h 20 min. From an hour up, it is rounded to minutes. */
export function spanText(seconds, longestUnit = DAY) {
  let rest = seconds < HOUR ? Math.round(seconds) : Math.round(seconds / MINUTE) * MINUTE;
  const parts = [];
  for (const [name, unit] of Object.entries(SPAN_UNITS)) {
    if (unit <= longestUnit && rest >= unit) {
      parts.push(`${Math.floor(rest / unit).toLocaleString("en")} ${name}`);
      rest %= unit;
    }
  }
  if (parts.length) return parts.join(" ");
  return seconds ? "under 1 s" : "0";
}

/** The ticks for an axis of dates: at most so many round moments between two others. Weeks begin on Mondays. */
export function dateAxisTicks(clock, from, to, most) {
  const first = secondsAt(clock, from);
  const last = secondsAt(clock, to);
  const step = DATE_STEPS.find((seconds) => (last - first) / seconds <= most) ?? DATE_STEPS.at(-1);
  const firstRound = Math.ceil((first - FIRST_MONDAY) / step) * step + FIRST_MONDAY;
  const axisTicks = [];
  for (let seconds = firstRound; seconds <= last; seconds += step) {
    const moment = ticksAt(clock, seconds);
    const label = seconds % DAY === 0 ? shortDayText(new Date(1000 * seconds)) : timeOfDayText(clock, moment);
    axisTicks.push({ moment, label });
  }
  return axisTicks;
}
