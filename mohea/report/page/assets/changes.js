// A replan's chosen plan against the old one.

import { clock, replan, shop } from "./data.js";
import { byId, element } from "./dom.js";
import { figure } from "./format.js";

export const oldMachineName = (oldPlace) => shop.machines[oldPlace.machine] ?? "(gone)";

function headedRow([heading, ...cells]) {
  return element("tr", "", element("th", "", heading), ...cells.map((cell) => element("td", "", cell)));
}

function movedOperationRow(operation) {
  const { oldPlace } = operation.progress;
  return headedRow([
    shop.jobs[operation.job],
    operation.label,
    oldMachineName(oldPlace),
    shop.machines[operation.machine],
    figure(clock, oldPlace.start),
    figure(clock, operation.start),
  ]);
}

export function drawChanges(plan) {
  if (!byId("changes")) return;
  const sentences = replan.sentences[plan.point].map((sentence) => element("p", "", sentence));
  byId("change-figures").replaceChildren(...replan.figures[plan.point].map(headedRow));
  byId("change-words").replaceChildren(...sentences);

  const moved = plan.operations.filter((operation) => operation.progress.hasMoved);
  moved.sort((one, other) => one.start - other.start);
  byId("move-rows").replaceChildren(...moved.map(movedOperationRow));
  byId("moves").hidden = moved.length === 0;
  byId("moves").querySelector("summary").textContent = `The ${moved.length} on another machine`;
}
