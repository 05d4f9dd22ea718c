// The labels above the chart, and the lines that run down from them: days and hours, or plain numbers.

import {
  DAY,
  FIRST_MONDAY,
  HOUR,
  isDate,
  MINUTE,
  midnightBefore,
  secondsAt,
  secondsOf,
  shortDayText,
  ticksAt,
  timeOfDayText,
} from "./dates.js";
import { element } from "./dom.js";
import { dueText, figure } from "./format.js";
import { textWidth } from "./names.js";

const HOUR_STEPS = [
  ...[1, 5, 15],
  ...[1, 5, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
];
const DAY_STEPS = [1, 7, 28, 91, 364, 3640].map((count) => count * DAY);
const ROUND_FACTORS = [1, 2, 5, 10];

// In pixels.
const HOUR_ROOM = 46;
const DAY_ROOM = 24; // for each day of the calendar, or else the ruler counts in weeks
const WEEK_ROOM = 64;
const NUMBER_GAP = 44;
const NOW_WIDTH = 30; // of the mark for now
const LABEL_INSET = 10;

/** The least of 1, 2, 5, 10, 20 and so on that is at least a number. */
export function roundNumberAbove(number) {
  const least = Math.max(1, number);
  const powerOfTen = 10 ** Math.floor(Math.log10(least));
  return ROUND_FACTORS.map((factor) => factor * powerOfTen).find((candidate) => candidate >= least);
}

function numberTicks(viewport) {
  const { clock } = viewport.axis;
  const room = textWidth(figure(clock, Math.ceil(viewport.right))) + NUMBER_GAP;
  const step = roundNumberAbove(room / viewport.pixelsPerTick);
  const ticks = [];
  for (let moment = Math.ceil(viewport.left / step) * step; moment <= viewport.right; moment += step) {
    ticks.push({ pixel: viewport.pixelOf(moment), label: figure(clock, moment) });
  }
  return ticks;
}

/** Round times of day in open time. */
function hourTicks(viewport) {
  const { axis } = viewport;
  const { clock } = axis;
  const pixelsPerSecond = viewport.pixelsPerTick / secondsOf(clock, 1);
  const step = HOUR_STEPS.find((seconds) => seconds * pixelsPerSecond >= HOUR_ROOM);
  if (!step) return [];
  const ticks = [];
  let seconds = Math.ceil(secondsAt(clock, viewport.momentAt(0)) / step) * step;
  while (viewport.pixelOf(ticksAt(clock, seconds)) < viewport.width) {
    const moment = ticksAt(clock, seconds);
    const seam = axis.seamAround(moment);
    const pixel = viewport.pixelOf(moment);
    const hasRoom = !ticks.length || pixel - ticks.at(-1).pixel >= HOUR_ROOM - 1;
    if (!seam && hasRoom) ticks.push({ pixel, label: timeOfDayText(clock, moment) });
    const reopens = seam ? Math.ceil(secondsAt(clock, seam.end) / step) * step : 0;
    seconds = Math.max(seconds + step, reopens);
  }
  return ticks;
}

/** The fullest name of a day that fits. */
function dayLabel(midnight, room, { isToday, isWeek }) {
  const full = shortDayText(new Date(1000 * midnight));
  const [weekday, number, month] = full.split(" ");
  const labels = isWeek ? [full, `${number} ${month}`] : [full, `${weekday} ${number}`, number];
  if (isToday) labels.unshift(`Today, ${full}`);
  return labels.find((label) => textWidth(label) + LABEL_INSET <= room) ?? "";
}

/** The days in view, or the weeks if days would be too narrow. One that is squeezed out altogether is left out. */
function dayCells(viewport, now) {
  const { axis } = viewport;
  const { clock } = axis;
  const first = midnightBefore(clock, viewport.momentAt(0));
  const last = secondsAt(clock, viewport.momentAt(viewport.width));
  const pixelsPerSecond = viewport.width / (last - first);
  const fits = (seconds) => seconds * pixelsPerSecond >= (seconds === DAY ? DAY_ROOM : WEEK_ROOM);
  const step = DAY_STEPS.find(fits) ?? DAY_STEPS.at(-1);
  const today = now === null ? null : midnightBefore(clock, now);

  const cells = [];
  const firstBegins = Math.floor((first - FIRST_MONDAY) / step) * step + FIRST_MONDAY;
  for (let begins = firstBegins; begins < last; begins += step) {
    const start = ticksAt(clock, begins);
    const end = ticksAt(clock, begins + step);
    if (axis.nextOpen(Math.max(start, 0)) >= end) continue;
    const pixel = viewport.pixelOf(start);
    const room = Math.min(viewport.pixelOf(end), viewport.width) - Math.max(pixel, 0);
    const isWeek = step > DAY;
    const isToday = !isWeek && begins === today;
    cells.push({ pixel, label: dayLabel(begins, room, { isToday, isWeek }), isToday });
  }
  return cells;
}

/** What the ruler has in a viewport: its `days` and its `ticks`, each with a pixel and a label. */
export function rulerMarks(viewport, now) {
  if (!isDate(viewport.axis.clock)) return { days: [], ticks: numberTicks(viewport) };
  return { days: dayCells(viewport, now), ticks: hourTicks(viewport) };
}

function rulerLabel(className, pixel, text) {
  const label = element("span", className, text);
  label.style.left = `${pixel}px`;
  return label;
}

/** Fill the ruler with its labels, a mark for now, and a triangle for each due date in view. */
export function drawRuler(ruler, { days, ticks }, viewport, { scene, dueMarks }) {
  const isInView = (pixel) => pixel >= 0 && pixel <= viewport.width;
  const nowPixel = scene.now === null ? -Infinity : viewport.pixelOf(scene.now);
  const isUnderNow = ({ pixel, label }) => pixel < nowPixel + NOW_WIDTH && pixel + textWidth(label) > nowPixel;
  const barriers = [...days.map(({ pixel }) => pixel), viewport.width];
  const hasRoom = ({ pixel, label }) => barriers.every((at) => at <= pixel + 1 || at > pixel + textWidth(label));
  const labels = [
    ...days.map(({ pixel, label, isToday }) => rulerLabel(isToday ? "day today" : "day", Math.max(pixel, 0), label)),
    ...ticks
      .filter((tick) => hasRoom(tick) && !isUnderNow(tick))
      .map(({ pixel, label }) => rulerLabel("tick", pixel, label)),
  ];

  const dueByPixel = new Map();
  for (const mark of dueMarks) {
    const pixel = Math.round(viewport.pixelOf(mark.moment));
    if (isInView(pixel)) dueByPixel.set(pixel, [...(dueByPixel.get(pixel) ?? []), mark]);
  }
  for (const [pixel, marks] of dueByPixel) {
    const triangle = rulerLabel(marks.some((mark) => mark.isMissed) ? "due missed" : "due", pixel, "");
    const describe = ({ job }) => `${scene.shop.jobs[job]}: due ${dueText(scene.clock, scene.shop.due[job])}`;
    triangle.onpointerenter = () => {
      triangle.title = marks.map(describe).join("\n");
    };
    labels.push(triangle);
  }

  if (isInView(nowPixel)) labels.push(rulerLabel("now", nowPixel, "now"));
  ruler.replaceChildren(...labels);
}
