// The table of orders: which are late or at risk in a plan, and where their time went.

import { byId, element, setPressed } from "./chart/dom.js";
import { dueText, durationText, lotText, whenText } from "./chart/format.js";
import { clock, data, shop } from "./data.js";

const MOST_HOLD_UPS_NAMED = 3; // the others are summed, and named only on the strip

/** The words for each cause of a hold-up that lead_time.py knows. */
const HOLD_UP_WORDS = {
  QUEUE: (machine) => `queue at ${machine}`,
  NOT_STARTED: (machine) => `not started, though ${machine} was free`,
  KEPT_FREE: (machine) => `with ${machine} kept free for other work`,
  FROZEN: (machine) => `frozen, though ${machine} is free`,
  PINNED: (machine) => `pinned, though ${machine} is free`,
  UNBROKEN: (machine) => `waiting to run unbroken on ${machine}`,
  PLANNED_LATER: (machine) => `planned later, though ${machine} is free`,
  CREW: (machine, resource) => `waiting for ${resource} at ${machine}`,
};

function holdUpPart({ machine, cause, resource, time }) {
  const label = HOLD_UP_WORDS[cause](shop.machines[machine], resource);
  return { kind: cause === "QUEUE" ? "queue" : "idle", time, label, isHoldUp: true };
}

/** The parts of a lead time that are not zero. Each has a `kind` for its colour. The longest hold-up comes first. */
function leadTimeParts({ ready, waitedFor, work, holdUps, closed, waits }) {
  const longestFirst = [...holdUps].sort((one, other) => other.time - one.time);
  const parts = [
    { kind: "ready", time: ready, label: `waiting for ${waitedFor ?? "its release"}` },
    { kind: "work", time: work, label: "work" },
    ...longestFirst.map(holdUpPart),
    { kind: "closed", time: closed, label: "closed" },
    { kind: "waits", time: waits, label: "waits" },
  ];
  return parts.filter((part) => part.time > 0);
}

/** A strip that shows the parts in proportion, and then the same in words. */
function leadTimeCell(leadTime) {
  const strip = element("div", "strip");
  const cell = element("td", "account", strip);
  const parts = leadTimeParts(leadTime);
  const minor = parts.filter((part) => part.isHoldUp).slice(MOST_HOLD_UPS_NAMED);
  for (const part of parts) {
    const segment = element("span", part.kind);
    segment.style.flexGrow = part.time;
    segment.title = `${durationText(clock, part.time)} ${part.label}`;
    strip.append(segment);
    if (!minor.includes(part)) cell.append(element("span", "", element("i", part.kind), segment.title));
  }
  const minorTime = minor.reduce((sum, part) => sum + part.time, 0);
  if (minorTime) cell.append(element("span", "", `${durationText(clock, minorTime)} in shorter hold-ups`));
  return cell;
}

function orderNameCell(job, onChoice) {
  const button = element("button", "link", shop.jobs[job]);
  button.onclick = () => onChoice(job);
  const remarks = [lotText(shop, job)];
  if (data.hopeless.includes(shop.jobs[job])) remarks.push("late in any plan");
  return element("th", "", button, element("small", "", remarks.filter(Boolean).join(", ")));
}

function orderStatus({ lateness, isAtRisk }) {
  if (lateness) return { className: "late", text: durationText(clock, lateness) };
  return isAtRisk ? { className: "at-risk", text: "at risk" } : { className: "", text: "on time" };
}

function orderRow(order, onChoice) {
  const { job, due, completion, paddedCompletion, leadTime } = order;
  const status = orderStatus(order);
  return element(
    "tr",
    status.className,
    orderNameCell(job, onChoice),
    element("td", "", due === null ? "" : dueText(clock, due)),
    element("td", "", whenText(clock, completion)),
    element("td", "", whenText(clock, paddedCompletion)),
    element("td", "lateness", status.text),
    leadTimeCell(leadTime),
  );
}

/** The latest order first, then those at risk, then by due date, and then by completion. */
function byUrgency(one, other) {
  if (one.lateness !== other.lateness) return other.lateness - one.lateness;
  if (one.isAtRisk !== other.isAtRisk) return one.isAtRisk ? -1 : 1;
  if (one.due !== other.due) return (one.due ?? Infinity) - (other.due ?? Infinity);
  return one.completion - other.completion;
}

const isOrAre = (count) => (count === 1 ? "is" : "are");

function ordersTitle(lateCount, atRiskCount, orderCount) {
  const late = lateCount ? `${lateCount} of ${orderCount} orders ${isOrAre(lateCount)} late` : "No order is late";
  return atRiskCount ? `${late}, and ${atRiskCount} ${isOrAre(atRiskCount)} at risk` : late;
}

/** List the orders that are late or at risk, or all. A click on an order's name passes its job to `onChoice`. */
export function drawOrders(plan, showAll, onChoice) {
  if (!shop.hasDue) return;
  const orders = [...plan.orders].sort(byUrgency);
  const late = orders.filter((order) => order.lateness > 0);
  const atRisk = orders.filter((order) => order.isAtRisk);
  const listed = showAll ? orders : [...late, ...atRisk];
  byId("orders-title").textContent = ordersTitle(late.length, atRisk.length, orders.length);
  byId("order-rows").replaceChildren(...listed.map((order) => orderRow(order, onChoice)));
  byId("order-table").hidden = listed.length === 0;
  setPressed(byId("all-orders"), showAll);
}
