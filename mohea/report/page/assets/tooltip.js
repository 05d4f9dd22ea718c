// The details of the operation under the pointer.

import { oldMachineName } from "./changes.js";
import { clock, crews, measures, shop } from "./data.js";
import { HOUR } from "./dates.js";
import { byId, element } from "./dom.js";
import { amount, dueText, durationText, figure, lotText } from "./format.js";

// In pixels.
const POINTER_GAP = { right: 14, below: 18, above: 12 };
const WINDOW_MARGIN = { left: 8, right: 24, bottom: 8 }; // the right one allows for a scroll bar

const tooltip = byId("tooltip");

/** What there is to say about an operation, by heading. */
function operationFacts(operation) {
  const { job, changeover, progress } = operation;
  const facts = new Map();
  if (shop.products[job]) facts.set("Makes", lotText(job));
  facts.set("Operation", [operation.label, operation.description].filter(Boolean).join(" · "));
  facts.set("Machine", shop.machines[operation.machine]);
  if (operation.crew.length) facts.set("Crew", operation.crew.map(({ resource }) => crews.names[resource]).join(", "));
  facts.set("Runs", `${figure(clock, operation.start)} to ${amount(clock, operation.end)}`);
  if (progress?.status) facts.set("Status", progress.status);
  if (progress?.pin) facts.set("Pinned", progress.pin);
  if (progress?.oldPlace && !progress.hasStarted) {
    facts.set("Old plan", `${oldMachineName(progress.oldPlace)}, ${figure(clock, progress.oldPlace.start)}`);
  }
  facts.set("Takes", durationText(operation.time, HOUR));
  if (changeover) {
    facts.set("Changeover", `${changeover.from} to ${changeover.to}, ${durationText(changeover.time, HOUR)}`);
  }
  if (operation.wait) facts.set("Then waits", durationText(operation.wait));
  if (shop.due[job] !== null) facts.set("Due", dueText(shop.due[job]));
  if (measures.cost) facts.set("Costs", amount(measures.cost, operation.cost));
  return facts;
}

/** Put the tooltip below the pointer and to its right, as far as the window allows. */
function placeTooltip({ clientX, clientY }) {
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const farthestLeft = innerWidth - WINDOW_MARGIN.right - width;
  const left = Math.max(WINDOW_MARGIN.left, Math.min(clientX + POINTER_GAP.right, farthestLeft));
  const fitsBelow = clientY + POINTER_GAP.below + height + WINDOW_MARGIN.bottom < innerHeight;
  const top = fitsBelow ? clientY + POINTER_GAP.below : clientY - POINTER_GAP.above - height;
  tooltip.style.left = `${left}px`;
  tooltip.style.top = `${top}px`;
}

export function showTooltip(operation, pointerEvent) {
  const list = element("dl");
  for (const [heading, text] of operationFacts(operation)) {
    list.append(element("div", "", element("dt", "", heading), element("dd", "", text)));
  }
  tooltip.replaceChildren(element("strong", "", shop.jobs[operation.job]), list);
  tooltip.hidden = false;
  placeTooltip(pointerEvent);
}

export function hideTooltip() {
  tooltip.hidden = true;
}
