// Which orders are late in a plan, and where their time went.

import { openTime } from "./calendar.js";
import { dueText, hasDates } from "./dates.js";
import { byId, element, press } from "./dom.js";
import { amount, length } from "./format.js";
import { calendarOf, leadersOf, measures, shop } from "./plans.js";

/** For each job, the operation with which it is complete, and by how much it is then late. */
export function outcomesOf(operations) {
  const outcomes = [];
  for (const operation of operations) {
    if (outcomes[operation.job]?.last.done >= operation.done) continue;
    const due = shop.due ? shop.due[operation.job] : null;
    const late = due === null ? 0 : Math.max(0, operation.done - due);
    outcomes[operation.job] = { job: operation.job, last: operation, due, late };
  }
  return outcomes;
}

/** The time from the plan's start to an order's completion, along the chain of operations that each held up the next. */
function accountOf(operations, last) {
  const account = { work: 0, closed: 0, waits: 0, queues: new Map() };
  for (let operation = last; ; ) {
    const leaders = leadersOf(operation.index).map((index) => operations[index]);
    const leader = leaders.reduce((one, other) => (other.done > one.done ? other : one), leaders[0]);
    const release = shop.release[operation.job];
    const ready = Math.max(release, leader?.done ?? 0);
    const queued = openTime(calendarOf(operation.machine), Math.min(ready, operation.start), operation.start);
    const work = operation.hasStarted ? operation.pieces.reduce((sum, [from, to]) => sum + to - from, 0) : operation.time;
    account.work += work;
    account.waits += operation.done - operation.end;
    account.closed += Math.max(0, operation.end - ready - work - queued);
    account.queues.set(operation.machine, queued + (account.queues.get(operation.machine) ?? 0));
    if (!leader || leader.done < release) return { ...account, before: ready, cause: "its release" };
    if (leader.job !== last.job) return { ...account, before: ready, cause: shop.jobs[leader.job] };
    operation = leader;
  }
}

function accountCell({ work, closed, waits, queues, before, cause }) {
  const places = [...queues].filter(([, time]) => time).sort((one, other) => other[1] - one[1]);
  const parts = [
    ["before", before, `waiting for ${cause}`],
    ["work", work, "work"],
    ...places.map(([machine, time]) => ["queue", time, `queue at ${shop.machines[machine]}`]),
    ["shut", closed, "closed"],
    ["waits", waits, "waits"],
  ].filter(([, time]) => time);
  const strip = element("div", "strip");
  for (const [kind, time] of parts) strip.appendChild(element("span", kind)).style.flexGrow = time;
  const words = parts.map(([kind, time, label]) => element("span", "", element("i", kind), `${length(time)} ${label}`));
  return element("td", "account", strip, ...words);
}

export function drawOrders(operations, showAll, onChoice) {
  if (!shop.due) return;
  const outcomes = outcomesOf(operations).sort(
    (one, other) => other.late - one.late || (one.due ?? Infinity) - (other.due ?? Infinity) || one.last.done - other.last.done,
  );
  const late = outcomes.filter((outcome) => outcome.late);
  const rows = (showAll ? outcomes : late).map(({ job, last, due, late }) => {
    const name = element("button", "link", shop.jobs[job]);
    name.onclick = () => onChoice(job);
    const lot = [shop.quantities[job], shop.products[job]].filter(Boolean).join(" × ");
    const remark = [lot, shop.hopeless.includes(shop.jobs[job]) && "late in any plan"].filter(Boolean).join(", ");
    return element(
      "tr",
      late ? "late" : "",
      element("th", "", name, element("small", "", remark)),
      element("td", "", due === null ? "" : hasDates ? dueText(due) : amount(measures.makespan, due)),
      element("td", "", amount(measures.makespan, last.done)),
      element("td", "lateness", late ? length(late) : "on time"),
      accountCell(accountOf(operations, last)),
    );
  });
  const subject = late.length ? `${late.length} of ${outcomes.length} orders` : "No order";
  byId("orders-title").textContent = `${subject} ${late.length > 1 ? "are" : "is"} late`;
  byId("order-rows").replaceChildren(...rows);
  byId("order-table").hidden = !rows.length;
  press(byId("all-orders"), showAll);
}
