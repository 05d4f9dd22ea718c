// The details of an operation, beside the pointer.

import { HOUR } from "./dates.js";
import { element } from "./dom.js";
import { amount, dueText, durationText, lotText, whenText } from "./format.js";

// In pixels.
const POINTER_GAP = { right: 14, below: 18, above: 12 };
const WINDOW_MARGIN = { left: 8, right: 24, bottom: 8 }; // the right one allows for a scroll bar

function punctualityText(clock, { due, lateness, isAtRisk }) {
  if (lateness) return `${dueText(clock, due)}: late by ${durationText(clock, lateness)}`;
  return `${dueText(clock, due)}: ${isAtRisk ? "at risk" : "on time"}`;
}

/** What there is to say about an operation, by heading. */
export function operationFacts(plan, operation) {
  const { shop, clock, money, resources } = plan.scene;
  const { job, crew, changeover, progress } = operation;
  const facts = new Map();
  if (shop.products[job]) facts.set("Makes", lotText(shop, job));
  facts.set("Operation", [operation.label, operation.description].filter(Boolean).join(" · "));
  facts.set("Machine", shop.machines[operation.machine]);
  if (crew.length) facts.set("Crew", crew.map(({ resource }) => resources.names[resource]).join(", "));
  facts.set("Runs", `${whenText(clock, operation.start)} to ${whenText(clock, operation.end)}`);
  if (progress?.status) facts.set("Status", progress.status);
  if (progress?.pin) facts.set("Pinned", progress.pin);
  const { oldPlace, hasMoved, hasStarted } = progress ?? {};
  if (oldPlace && !hasStarted && (hasMoved || oldPlace.start !== operation.start)) {
    facts.set("Old plan", `${oldPlace.machineName}, ${whenText(clock, oldPlace.start)}`);
  }
  facts.set("Takes", durationText(clock, operation.time, HOUR));
  if (changeover) {
    facts.set("Changeover", `${changeover.from} to ${changeover.to}, ${durationText(clock, changeover.time, HOUR)}`);
  }
  if (operation.wait) facts.set("Then waits", durationText(clock, operation.wait));
  if (shop.due[job] !== null) facts.set("Order due", punctualityText(clock, plan.orders[job]));
  if (money) facts.set("Costs", amount(money, operation.cost));
  return facts;
}

export class Tooltip {
  // It lies outside the chart, as a container there could cut it off or move it.
  #element = document.body.appendChild(element("div", "gantt-tooltip"));

  constructor() {
    this.#element.setAttribute("role", "tooltip");
    this.hide();
  }

  /** Show a title and some facts below a point of the window and to its right, as far as the window allows. */
  show(title, facts, { clientX, clientY }) {
    const tooltip = this.#element;
    const line = ([heading, text]) => element("div", "", element("span", "", heading), element("span", "", text));
    tooltip.replaceChildren(element("strong", "", title), ...[...facts].map(line));
    tooltip.hidden = false;

    const { offsetWidth: width, offsetHeight: height } = tooltip;
    const farthestLeft = innerWidth - WINDOW_MARGIN.right - width;
    const fitsBelow = clientY + POINTER_GAP.below + height + WINDOW_MARGIN.bottom < innerHeight;
    const left = Math.max(WINDOW_MARGIN.left, Math.min(clientX + POINTER_GAP.right, farthestLeft));
    const upper = fitsBelow ? clientY + POINTER_GAP.below : clientY - POINTER_GAP.above - height;
    tooltip.style.left = `${scrollX + left}px`;
    tooltip.style.top = `${scrollY + upper}px`;
  }

  hide() {
    this.#element.hidden = true;
  }
}
