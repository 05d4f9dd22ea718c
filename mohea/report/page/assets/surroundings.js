// What a real shop adds to a row of the Gantt chart: closed time, changeovers and due dates.

import { dueText, hasDates } from "./dates.js";
import { element } from "./dom.js";
import { amount } from "./format.js";
import { measures, shop } from "./plans.js";

export function placed(made, from, to, span) {
  made.style.left = `${(100 * from) / span}%`;
  if (to !== null) made.style.width = `${(100 * (to - from)) / span}%`;
  return made;
}

/** One gradient serves for all of a calendar's closed time, however many nights it has. */
export function closedShade(stretches, span) {
  const at = (ticks) => `${(100 * Math.min(ticks, span)) / span}%`;
  const open = stretches.filter(([from]) => from < span);
  const stops = open.map(([from, to]) => `var(--closed) 0 ${at(from)}, #fff0 0 ${at(to)}, `).join("");
  return `linear-gradient(to right, ${stops}var(--closed) 0 100%)`;
}

export function dueMark({ job, due, late }, span) {
  if (due === null || due > span) return "";
  const mark = placed(element("span", late ? "due missed" : "due"), Math.max(0, due), null, span);
  mark.title = `${shop.jobs[job]} is due ${hasDates ? dueText(due) : `at ${amount(measures.makespan, due)}`}`;
  return mark;
}

export const changeoverBars = ({ changeover }, span) =>
  changeover ? changeover.pieces.map(([from, to]) => placed(element("div", "changeover"), from, to, span)) : [];
