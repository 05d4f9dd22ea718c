// A replan's chosen plan against the old one.

import { byId, element } from "./chart/dom.js";
import { figure } from "./chart/format.js";
import { clock, data, shop } from "./data.js";

function headedRow([heading, ...cells]) {
  return element("tr", "", element("th", "", heading), ...cells.map((cell) => element("td", "", cell)));
}

function movedOperationRow(operation) {
  const { oldPlace } = operation.progress;
  return headedRow([
    shop.jobs[operation.job],
    operation.label,
    oldPlace.machineName,
    shop.machines[operation.machine],
    figure(clock, oldPlace.start),
    figure(clock, operation.start),
  ]);
}

export function drawChanges(plan) {
  if (!byId("changes")) return;
  const sentences = data.changes.sentences[plan.point].map((sentence) => element("p", "", sentence));
  byId("change-figures").replaceChildren(...data.changes.figures[plan.point].map(headedRow));
  byId("change-words").replaceChildren(...sentences);

  const moved = plan.operations.filter((operation) => operation.progress.hasMoved);
  moved.sort((one, other) => one.start - other.start);
  byId("move-rows").replaceChildren(...moved.map(movedOperationRow));
  byId("moves").hidden = moved.length === 0;
  byId("moves").querySelector("summary").textContent = `The ${moved.length} on another machine`;
}
