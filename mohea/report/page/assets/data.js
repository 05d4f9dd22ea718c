// The result, as payload.py gives it. Times and costs are whole numbers of ticks, and a point is a plan's index.

import { byId } from "./chart/dom.js";

export const data = JSON.parse(byId("data").textContent);

/** `clock` is the measure of time, in which every moment and length of a schedule is counted. */
export const { shop, clock } = data;

/** By objective: its title, unit and decimals, its lower bound, and its ticks at each point. */
export const measures = data.measures;

export const planCount = data.comparisons.length;

/** The names of the points that have any, such as "balanced". */
export const landmarks = new Map(data.landmarks);
