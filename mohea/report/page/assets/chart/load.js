// The table of how busy each machine and resource is on each day, as daily_load.py has worked it out.

import { HOUR, shortDayText } from "./dates.js";
import { button, element } from "./dom.js";
import { durationText } from "./format.js";
import { totalsColumns } from "./totals.js";

const DAYS_OF_A_WEEK = 7; // the first column is for the days of the calendar up to so many ahead
const HEAT_LEVELS = [95, 85, 60, 1]; // the percentages from which a cell has each shade; load.css has the shades

const sumOf = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const percentOf = ({ busy, open }) => (open ? Math.round((100 * busy) / open) : 0);
const dayName = (day) => shortDayText(new Date(day));

/** The machines, without suppliers, and then the resources. Each has its `busy` and `open` time for every day. */
function loadRows(plan) {
  const { shop, resources, loadDays } = plan.scene;
  const dayCount = loadDays.days.length;
  const kinds = [["machine", shop.machines], ...(resources ? [["resource", resources.names]] : [])];
  const rows = kinds.flatMap(([kind, names]) => {
    const totals = totalsColumns(plan, kind);
    return names.map((name, index) => ({ name, kind, index, totals: totals.map(({ cells }) => cells[index].text) }));
  });
  for (const [number, row] of rows.entries()) {
    row.days = loadDays.openTime[number].map((open, day) => ({ open, busy: plan.busyByDay[number * dayCount + day] }));
    row.isSupplier = row.kind === "machine" && shop.suppliers.includes(row.index);
  }
  return rows.filter((row) => !row.isSupplier);
}

function loadOver(row, days) {
  const loads = days.map((day) => row.days[day]);
  return { busy: sumOf(loads.map(({ busy }) => busy)), open: sumOf(loads.map(({ open }) => open)) };
}

function heatCell(clock, load) {
  if (!load.open) return element("td", "shut", "–");
  const percent = percentOf(load);
  const level = HEAT_LEVELS.find((least) => percent >= least) ?? 0;
  const cell = element("td", `heat-${level}`, `${percent}%`);
  cell.title = `${durationText(clock, load.busy, HOUR)} of ${durationText(clock, load.open, HOUR)}`;
  return cell;
}

function dayHeading(day, onDay) {
  const [weekday, ...date] = dayName(day).split(" ");
  const text = `${weekday}\n${date.join(" ")}`;
  return element("th", "", onDay ? button(text, () => onDay(day)) : text);
}

function busiestSentence(rows, week, lastDay) {
  const ranked = rows.map(({ name, ...row }) => ({ name, percent: percentOf(loadOver(row, week)) }));
  const [busiest] = ranked.sort((one, other) => other.percent - one.percent);
  if (!busiest?.percent) return `There is no work up to ${lastDay}.`;
  return `Busiest up to ${lastDay}: ${busiest.name}, at ${busiest.percent}% of its open time.`;
}

/** Fill an element with a plan's loads. `onDay`, if given, gets the date of a heading that is pressed. */
export function drawLoad(root, plan, onDay) {
  const { clock, loadDays } = plan.scene;
  root.classList.add("load");
  const rows = loadDays ? loadRows(plan) : [];
  const isWorkingDay = (day) => rows.some((row) => row.days[day].open || row.days[day].busy);
  const workingDays = [...(loadDays?.days.keys() ?? [])].filter(isWorkingDay);
  const lastBusyDay = workingDays.findLast((day) => rows.some((row) => row.days[day].busy));
  const days = workingDays.filter((day) => day <= lastBusyDay);
  if (!days.length) {
    root.replaceChildren();
    return;
  }
  const week = days.filter((day) => day < days[0] + DAYS_OF_A_WEEK);
  const lastDay = dayName(loadDays.days[week.at(-1)]);

  const headings = [
    element("th", "name"),
    element("th", "week", `Up to\n${lastDay}`),
    ...days.map((day) => dayHeading(loadDays.days[day], onDay)),
    ...totalsColumns(plan, "machine").map(({ heading }) => element("th", "total", `${heading},\nwhole plan`)),
  ];
  const lines = rows.map((row, number) => {
    const name = element("th", "name", row.name);
    name.title = row.name;
    const weekCell = heatCell(clock, loadOver(row, week));
    weekCell.classList.add("week");
    const dayCells = days.map((day) => heatCell(clock, row.days[day]));
    const totals = row.totals.map((text) => element("td", "total", text));
    const beginsResources = number > 0 && row.kind !== rows[number - 1].kind;
    return element("tr", beginsResources ? "apart" : "", name, weekCell, ...dayCells, ...totals);
  });
  const head = element("thead", "", element("tr", "", ...headings));
  const frame = element("div", "load-frame", element("table", "", head, element("tbody", "", ...lines)));
  frame.tabIndex = 0;
  frame.setAttribute("role", "region");
  frame.setAttribute("aria-label", "Load by day");

  const { scrollLeft = 0, scrollTop = 0 } = root.querySelector(".load-frame") ?? {};
  root.replaceChildren(element("p", "", busiestSentence(rows, week, lastDay)), frame);
  frame.scrollTo(scrollLeft, scrollTop);
}
