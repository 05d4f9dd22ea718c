// A replan's chosen plan against the old one.

import { byId, element } from "./dom.js";
import { figure } from "./format.js";
import { data, measures, shop } from "./plans.js";

const row = ([title, ...cells]) => element("tr", "", element("th", "", title), ...cells.map((cell) => element("td", "", cell)));

export const oldPlaceText = ({ machine, start }) => [shop.machines[machine] ?? "(gone)", figure(measures.makespan, start)];

export function drawChanges(point, operations) {
  if (!byId("changes")) return;
  byId("change-figures").replaceChildren(...data.replan.figures[point].map(row));
  byId("change-words").replaceChildren(...data.replan.sentences[point].map((sentence) => element("p", "", sentence)));
  const moved = operations.filter(({ hasMoved }) => hasMoved).sort((one, other) => one.start - other.start);
  const rows = moved.map(({ job, label, machine, start, old }) => {
    const [wasOn, wasAt] = oldPlaceText(old);
    return row([shop.jobs[job], label, wasOn, shop.machines[machine], wasAt, figure(measures.makespan, start)]);
  });
  byId("move-rows").replaceChildren(...rows);
  byId("moves").hidden = !moved.length;
  byId("moves").querySelector("summary").textContent = `The ${moved.length} on another machine`;
}
