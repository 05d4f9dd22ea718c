// The front: the first objective along the bottom, and a chart for each of the others.

import { byId } from "./chart/dom.js";
import { amount, capitalised, plottedValue } from "./chart/format.js";
import { addCharts, asText, colour, measureAxis } from "./charts.js";
import { data, landmarks, measures, planCount, shop } from "./data.js";
import { hasSchedule } from "./plans.js";
import { ruledOutTraces } from "./ruled-out.js";

const POINT_COLOUR = "#5b8fc9";
const OPTIMAL_COLOUR = "#117733";
const STAIRCASE_COLOUR = "#b7cce4";
const RING_RADIUS = 10; // pixels, around the chosen point

// Distances on an axis, in shares of the extent of its points.
const AXIS_MARGIN = 0.06;
const ROOM_FOR_BOUND = 0.2; // an axis reaches this far towards its lower bound
const ROOM_FOR_LABEL = 0.14; // above the highest point
const ROOM_FOR_RAISED_LABEL = 0.2;
// Named points that are nearer than this, both across and upwards, crowd each other.
const LABEL_IN_ONE_CHART = { width: 0.2, height: 0.08 };
const LABEL_IN_SMALL_CHART = { width: 0.5, height: 0.2 };
const RIGHT_SIDE = 0.7; // beyond this, a label goes to the left of its point

const allPoints = [...Array(planCount).keys()];
const frontPoints = allPoints.slice(0, data.frontCount);
const offeredPoints = allPoints.slice(data.frontCount); // a replan has these beside its front
const optimalPoints = new Set(data.optimal);
const [xObjective, ...yObjectives] = data.objectives;
const hasOneChart = yObjectives.length === 1;

const valueAt = (objective, point) => plottedValue(measures[objective], measures[objective].ticks[point]);

function coordinates(yObjective, points) {
  return {
    x: points.map((point) => valueAt(xObjective, point)),
    y: points.map((point) => valueAt(yObjective, point)),
  };
}

function hoverText(point) {
  const lines = [`<b>Point ${point + 1}</b>`];
  for (const objective of data.objectives) {
    const measure = measures[objective];
    lines.push(asText(`${measure.title} ${amount(measure, measure.ticks[point])}`));
  }
  if (shop.hasDue) lines.push(`Late orders ${data.lateCounts[point]}`);
  if (optimalPoints.has(point)) lines.push(`Proved ${data.optimalWords}`);
  return lines.join("<br>");
}

/** The range of an objective's values in the first view, which leaves out plans that are absurdly late. */
function extentOf(objective) {
  const points = data.useful.length > 1 ? [...data.useful, data.openingPoint] : allPoints;
  const values = points.map((point) => valueAt(objective, point));
  const least = Math.min(...values);
  const most = Math.max(...values);
  return { least, most, size: most - least || most || 1 };
}

/** Where a point lies within an objective's extent, from 0 to 1. */
function shareAlong(objective, point) {
  const { least, size } = extentOf(objective);
  return (valueAt(objective, point) - least) / size;
}

function paddedAxis(objective, roomAbove) {
  const measure = measures[objective];
  const { least, most, size } = extentOf(objective);
  const towardsBound = Math.max(measure.bound, least - ROOM_FOR_BOUND * size);
  const low = Math.min(least, towardsBound) - AXIS_MARGIN * size;
  return measureAxis(measure, [low, most + roomAbove * size]);
}

/** The named points to label. Of those that crowd each other, the first stays, or in a small chart the lowest. */
function labelledPoints(yObjective) {
  const named = [...landmarks.keys()];
  const { width, height } = hasOneChart ? LABEL_IN_ONE_CHART : LABEL_IN_SMALL_CHART;
  const distance = (objective, one, other) => Math.abs(shareAlong(objective, one) - shareAlong(objective, other));
  const areApart = (one, other) =>
    distance(yObjective, one, other) > height || distance(xObjective, one, other) > width;
  if (!hasOneChart) named.sort((one, other) => valueAt(yObjective, one) - valueAt(yObjective, other));
  const labelled = [];
  for (const point of named) {
    if (labelled.every((other) => areApart(point, other))) labelled.push(point);
  }
  return labelled;
}

/** On a staircase a label stands beside its point. In a cloud of points it is raised, with a line to its own. */
function labelOffset(isOnTheRight) {
  if (!hasOneChart)
    return { arrowhead: 0, arrowwidth: 1, arrowcolor: colour("ink"), ax: isOnTheRight ? 0 : 14, ay: -18 };
  if (isOnTheRight) return { showarrow: false, xshift: 12, yshift: 11 };
  return { showarrow: false, xshift: 9, yshift: 6 };
}

function pointLabel(yObjective, point) {
  const isOnTheRight = shareAlong(xObjective, point) > RIGHT_SIDE;
  return {
    x: valueAt(xObjective, point),
    y: valueAt(yObjective, point),
    text: `<b>${capitalised(landmarks.get(point).join(", "))}</b>`,
    font: { size: 12, color: colour("ink") },
    bgcolor: "rgba(255,255,255,0.75)",
    xanchor: isOnTheRight ? "right" : "left",
    yanchor: "bottom",
    ...labelOffset(isOnTheRight),
  };
}

/** In pixels. The more points there are, the smaller they are drawn. */
function markerSize() {
  if (planCount > 300) return 4;
  return planCount > 60 ? 5 : 7;
}

function pointsTrace(yObjective, points, mode) {
  return {
    ...coordinates(yObjective, points),
    customdata: points,
    mode,
    // Between two points, only the earlier is on offer: so steps, not a slope.
    line: { shape: "hv", color: STAIRCASE_COLOUR, width: 1.5 },
    marker: {
      color: points.map((point) => (optimalPoints.has(point) ? OPTIMAL_COLOUR : POINT_COLOUR)),
      size: markerSize(),
      symbol: points.map((point) => (hasSchedule(point) ? "circle" : "circle-open")),
    },
    hoverinfo: "text",
    hovertext: points.map(hoverText),
  };
}

function frontFigure(yObjective) {
  const labelled = labelledPoints(yObjective);
  const diamonds = {
    ...coordinates(yObjective, labelled),
    mode: "markers",
    marker: { color: colour("ink"), size: 9, symbol: "diamond" },
    hoverinfo: "skip",
  };
  const front = pointsTrace(yObjective, frontPoints, hasOneChart ? "lines+markers" : "markers");
  const offers = pointsTrace(yObjective, offeredPoints, "markers");
  return {
    traces: [...ruledOutTraces(xObjective, yObjective), front, offers, diamonds],
    layout: {
      xaxis: paddedAxis(xObjective, AXIS_MARGIN),
      yaxis: paddedAxis(yObjective, hasOneChart ? ROOM_FOR_LABEL : ROOM_FOR_RAISED_LABEL),
      annotations: labelled.map((point) => pointLabel(yObjective, point)),
      hovermode: "closest",
      hoverdistance: 60,
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger that drags wants to scroll
    },
  };
}

function ringAround(yObjective, point) {
  return {
    type: "circle",
    xanchor: valueAt(xObjective, point),
    yanchor: valueAt(yObjective, point),
    xsizemode: "pixel",
    ysizemode: "pixel",
    x0: -RING_RADIUS,
    x1: RING_RADIUS,
    y0: -RING_RADIUS,
    y1: RING_RADIUS,
    fillcolor: "rgba(31,95,168,0.14)",
    line: { color: colour("accent"), width: 2 },
  };
}

/** The line of a deadline or a budget. It is hidden if there is none, or if neither axis has what it limits. */
function limitLine(yObjective, limit) {
  const dashed = { type: "line", line: { color: colour("limit"), width: 1.5, dash: "dash" } };
  if (limit?.name !== xObjective && limit?.name !== yObjective) return { ...dashed, visible: false };
  const value = plottedValue(measures[limit.name], limit.most);
  if (limit.name === xObjective) return { ...dashed, x0: value, x1: value, yref: "paper", y0: 0, y1: 1 };
  return { ...dashed, y0: value, y1: value, xref: "paper", x0: 0, x1: 1 };
}

/** Draw the front, and return the function that marks a point and a limit on it. A click calls `onChoice`. */
export function drawTradeoff(onChoice) {
  const charts = byId("front") ? addCharts(byId("front"), yObjectives.map(frontFigure)) : [];
  for (const chart of charts) chart.on("plotly_click", ({ points }) => onChoice(points[0].customdata));
  // The marks are shapes, which Plotly moves without drawing every point again.
  return (point, limit) => {
    for (const [index, chart] of charts.entries()) {
      const yObjective = yObjectives[index];
      Plotly.relayout(chart, { shapes: [ringAround(yObjective, point), limitLine(yObjective, limit)] });
    }
  };
}
