// The table of orders: which are late in a plan, and where their time went.

import { clock, shop } from "./data.js";
import { byId, element, setPressed } from "./dom.js";
import { amount, dueText, durationText, lotText } from "./format.js";

/** The parts of a lead time that are not zero. Each has a `kind` for its colour. The longest queue comes first. */
function leadTimeParts({ ready, waitedFor, work, queues, closed, waits }) {
  const longestFirst = [...queues].sort((one, other) => other.time - one.time);
  const parts = [
    { kind: "ready", time: ready, label: `waiting for ${waitedFor ?? "its release"}` },
    { kind: "work", time: work, label: "work" },
    ...longestFirst.map(({ machine, time }) => ({ kind: "queue", time, label: `queue at ${shop.machines[machine]}` })),
    { kind: "closed", time: closed, label: "closed" },
    { kind: "waits", time: waits, label: "waits" },
  ];
  return parts.filter((part) => part.time > 0);
}

/** A strip that shows the parts in proportion, and then the same in words. */
function leadTimeCell(leadTime) {
  const strip = element("div", "strip");
  const cell = element("td", "account", strip);
  for (const { kind, time, label } of leadTimeParts(leadTime)) {
    const segment = element("span", kind);
    segment.style.flexGrow = time;
    strip.append(segment);
    cell.append(element("span", "", element("i", kind), `${durationText(time)} ${label}`));
  }
  return cell;
}

function orderNameCell(job, onChoice) {
  const button = element("button", "link", shop.jobs[job]);
  button.onclick = () => onChoice(job);
  const remarks = [lotText(job)];
  if (shop.hopeless.includes(shop.jobs[job])) remarks.push("late in any plan");
  return element("th", "", button, element("small", "", remarks.filter(Boolean).join(", ")));
}

function orderRow({ job, due, completion, lateness, leadTime }, onChoice) {
  return element(
    "tr",
    lateness ? "late" : "",
    orderNameCell(job, onChoice),
    element("td", "", due === null ? "" : dueText(due)),
    element("td", "", amount(clock, completion)),
    element("td", "lateness", lateness ? durationText(lateness) : "on time"),
    leadTimeCell(leadTime),
  );
}

/** The latest order first, then by due date, and then by completion. */
function byUrgency(one, other) {
  if (one.lateness !== other.lateness) return other.lateness - one.lateness;
  if (one.due !== other.due) return (one.due ?? Infinity) - (other.due ?? Infinity);
  return one.completion - other.completion;
}

function ordersTitle(lateCount, orderCount) {
  if (lateCount === 0) return "No order is late";
  return `${lateCount} of ${orderCount} orders ${lateCount === 1 ? "is" : "are"} late`;
}

/** List a plan's late orders, or all of them. A click on an order's name passes its job to `onChoice`. */
export function drawOrders(plan, showAll, onChoice) {
  if (!shop.hasDue) return;
  const orders = [...plan.orders].sort(byUrgency);
  const late = orders.filter((order) => order.lateness > 0);
  const listed = showAll ? orders : late;
  byId("orders-title").textContent = ordersTitle(late.length, orders.length);
  byId("order-rows").replaceChildren(...listed.map((order) => orderRow(order, onChoice)));
  byId("order-table").hidden = listed.length === 0;
  setPressed(byId("all-orders"), showAll);
}
