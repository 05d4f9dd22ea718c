// Each row's totals. A column has a heading, and for every row a text and perhaps a remark.

import { HOUR, isDate } from "./dates.js";
import { durationText, figure, whenText, withUnit } from "./format.js";

/** An amount for each operation, added up by machine or by job. */
function sumsBy(kind, { scene, operations }, amountOf) {
  const sums = new Array((kind === "job" ? scene.shop.jobs : scene.shop.machines).length).fill(0);
  for (const operation of operations) sums[operation[kind]] += amountOf(operation);
  return sums;
}

/** A supplier is never full, so its share is null. */
function loadCell(clock, load, busyPercent) {
  const text = isDate(clock) ? durationText(clock, load, HOUR) : figure(clock, load);
  return { text, remark: busyPercent === null ? "" : `${busyPercent}%` };
}

function loadColumn(plan, kind) {
  const { clock, shop } = plan.scene;
  const ofMachine = (load, machine) =>
    loadCell(clock, load, shop.suppliers.includes(machine) ? null : plan.busyPercent[machine]);
  const cells =
    kind === "resource"
      ? plan.resources.map(({ load, busyPercent }) => loadCell(clock, load, busyPercent))
      : sumsBy(kind, plan, (operation) => operation.time).map(ofMachine);
  return { heading: withUnit("Load", clock), cells };
}

function completionColumn({ scene: { clock }, completion }) {
  const textOf = isDate(clock) ? whenText : figure;
  return { heading: withUnit("Ends", clock), cells: Array.from(completion, (end) => ({ text: textOf(clock, end) })) };
}

function costColumn(plan, kind) {
  const { money } = plan.scene;
  const costs =
    kind === "resource"
      ? plan.resources.map(({ cost }) => cost)
      : sumsBy(kind, plan, (operation) => operation.cost + (operation.changeover?.cost ?? 0));
  return { heading: withUnit("Cost", money), cells: costs.map((cost) => ({ text: figure(money, cost) })) };
}

/** The columns for rows of one kind: "machine", "job" or "resource". */
export function totalsColumns(plan, kind) {
  const first = kind === "job" ? completionColumn(plan) : loadColumn(plan, kind);
  return plan.scene.money ? [first, costColumn(plan, kind)] : [first];
}
