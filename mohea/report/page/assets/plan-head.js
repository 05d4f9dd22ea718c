// The head of the chosen plan's panel: its title, its values, what is said about it, and how to take it away.

import { byId, element, showNotice } from "./chart/dom.js";
import { capitalised, figure, unitOf } from "./chart/format.js";
import { data, landmarks, measures, planCount } from "./data.js";
import { hasSchedule, neighbour } from "./plans.js";

function planTitle(point) {
  if (planCount === 1) return "The plan";
  const place = `${point + 1} of ${planCount}`;
  if (!landmarks.has(point)) return `Point ${place}`;
  return `${capitalised(landmarks.get(point).join(", "))}: point ${place}`;
}

function valueElement(measure, point) {
  const value = element("b", "", figure(measure, measure.ticks[point]));
  return element("span", "", `${measure.title} `, value, ` ${unitOf(measure)}`);
}

/** A served page has a button for the workbook. Any other shows the command that writes it. */
function explainWorkbook(point) {
  const isServed = byId("workbook") !== null;
  const command = `mohea pick result.json --point ${point + 1} --out plan.xlsx`;
  if (!isServed && !data.isGiven) {
    byId("command").replaceChildren("For its workbook, run in this run's folder: ", element("code", "", command));
  }
  const remedy = isServed ? "Its workbook has it." : `For it, run: ${command}`;
  showNotice(byId("absent"), hasSchedule(point) ? "" : `This plan's schedule is not in the page. ${remedy}`);
}

export function drawPlanHead(point) {
  byId("plan-title").textContent = planTitle(point);
  byId("plan-figures").replaceChildren(...Object.values(measures).map((measure) => valueElement(measure, point)));
  byId("plan-words").textContent = data.comparisons[point];
  byId("guarantee").textContent = data.guarantees[point];
  byId("previous").disabled = neighbour(point, -1) === undefined;
  byId("next").disabled = neighbour(point, 1) === undefined;
  byId("download").disabled = !hasSchedule(point);
  byId("schedule").hidden = !hasSchedule(point);
  byId("use")?.setAttribute("value", point + 1);
  explainWorkbook(point);
}
