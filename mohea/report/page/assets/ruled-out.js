// The region of a trade-off chart in which the lower bounds prove that no plan lies.

import { plottedValue } from "./chart/format.js";
import { data, measures } from "./data.js";

const OVERHANG = 0.2; // how far the region reaches beyond the front, as a share of the front's extent
const RULED_OUT_COLOUR = "rgba(91,102,117,0.16)";

/** The ticks between which the region is drawn on an objective's axis. They lie outside the chart's first view. */
function outerEdges(objective) {
  const { bound, ticks } = measures[objective];
  const worst = Math.max(...ticks);
  const margin = OVERHANG * (worst - bound) || worst || 1;
  return { low: bound - margin, high: worst + margin };
}

/** The region's corners, each with the ticks of the curve's two objectives. Its upper edge is the curve's staircase. */
function regionCorners({ capped, summed, steps }) {
  const limits = outerEdges(capped);
  const totals = outerEdges(summed);
  const corner = (limit, total) => ({ [capped]: limit, [summed]: total });

  let stepStart = measures[capped].bound;
  const corners = [corner(limits.low, totals.low), corner(limits.low, totals.high), corner(stepStart, totals.high)];
  for (const [index, [limit, bound]] of steps.entries()) {
    const isLast = index === steps.length - 1; // whose bound holds for any plan
    const stepEnd = isLast ? limits.high : Math.min(limits.high, Math.max(stepStart, limit));
    const height = Math.min(bound, totals.high);
    corners.push(corner(stepStart, height), corner(stepEnd, height));
    stepStart = stepEnd;
  }
  corners.push(corner(stepStart, totals.low));
  return corners;
}

/** The trace that shades the region, in a list that is empty if no curve bounds these two objectives. */
export function ruledOutTraces(xObjective, yObjective) {
  const plotted = [xObjective, yObjective];
  const curve = data.curves.find(({ capped, summed }) => plotted.includes(capped) && plotted.includes(summed));
  if (!curve) return [];
  const corners = regionCorners(curve);
  const [x, y] = plotted.map((name) => corners.map((corner) => plottedValue(measures[name], corner[name])));
  return [{ x, y, mode: "none", fill: "toself", fillcolor: RULED_OUT_COLOUR, hoverinfo: "skip" }];
}
