// The details of the operation under the pointer.

import { oldPlaceText } from "./changes.js";
import { byId, element } from "./dom.js";
import { dueText, hasDates } from "./dates.js";
import { amount, figure, length } from "./format.js";
import { measures, shop } from "./plans.js";

const tooltip = byId("tooltip");

export function hideTooltip() {
  tooltip.hidden = true;
}

export function showTooltip(operation, { clientX, clientY }) {
  const clock = measures.makespan;
  const { changeover, job, done, end } = operation;
  const due = shop.due ? shop.due[job] : null;
  const facts = {
    ...(shop.products[job] && { Makes: [shop.quantities[job], shop.products[job]].filter(Boolean).join(" × ") }),
    Operation: [operation.label, operation.description].filter(Boolean).join(" · "),
    Machine: shop.machines[operation.machine],
    Runs: `${figure(clock, operation.start)} to ${amount(clock, operation.end)}`,
    ...(operation.status && { Status: operation.status }),
    ...(operation.old && !operation.hasStarted && { "Old plan": oldPlaceText(operation.old).join(", ") }),
    Takes: length(operation.time, 3600),
    ...(changeover && { Changeover: `${changeover.from} to ${changeover.to}, ${length(changeover.time, 3600)}` }),
    ...(done > end && { "Then waits": length(done - end) }),
    ...(due !== null && { Due: hasDates ? dueText(due) : amount(clock, due) }),
    ...(measures.cost && { Costs: amount(measures.cost, operation.cost) }),
  };
  const lines = Object.entries(facts).map(([name, value]) =>
    element("div", "", element("dt", "", name), element("dd", "", value)),
  );
  tooltip.replaceChildren(element("strong", "", shop.jobs[operation.job]), element("dl", "", ...lines));
  tooltip.hidden = false;
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  tooltip.style.left = `${Math.max(8, Math.min(clientX + 14, innerWidth - width - 24))}px`;
  tooltip.style.top = `${clientY + height + 26 < innerHeight ? clientY + 18 : clientY - height - 12}px`;
}
