// The result, as payload.py packed it. Times and costs are whole numbers of ticks.

import { byId } from "./dom.js";

export const data = JSON.parse(byId("data").textContent);
export const { shop, measures } = data;
export const planCount = data.comparisons.length;
export const landmarks = new Map(data.landmarks);

function unpacked({ type, base64 }) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new { uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array, float64: Float64Array }[type](bytes.buffer);
}

const [jobOf, firstOption, optionMachine, optionTime, optionCost] = [
  shop.job, shop.firstOption, shop.optionMachine, shop.optionTime, shop.optionCost,
].map(unpacked);
const [choices, starts] = [data.schedules.choice, data.schedules.start].map(unpacked);
const placeOf = new Map(data.schedules.points.map((point, place) => [point, place]));

export const hasSchedule = (point) => placeOf.has(point);

/** A plan's operations, job by job in running order. */
export function operationsOf(point) {
  const offset = placeOf.get(point) * shop.labels.length;
  return shop.labels.map((label, index) => {
    const option = firstOption[index] + choices[offset + index];
    const [start, time] = [starts[offset + index], optionTime[option]];
    const [job, machine, cost] = [jobOf[index], optionMachine[option], optionCost[option]];
    return { job, label, description: shop.descriptions[index], machine, start, time, end: start + time, cost };
  });
}

/** The nearest plan in a direction, 1 or -1, whose schedule the page holds. */
export function neighbour(point, direction) {
  const { points } = data.schedules;
  return direction > 0 ? points.find((other) => other > point) : points.findLast((other) => other < point);
}
