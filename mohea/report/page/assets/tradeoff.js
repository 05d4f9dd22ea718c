// The front: the first objective along the bottom, and a chart for each of the others.

import { addCharts, asText, colour, measureAxis } from "./charts.js";
import { byId } from "./dom.js";
import { amount, capitalised, inUnits } from "./format.js";
import { data, hasSchedule, landmarks, measures, planCount, shop } from "./plans.js";

const allPoints = [...Array(planCount).keys()];
const optimal = new Set(data.optimal);
const [along, ...upright] = data.objectives;
const valuesAt = (name, points) => points.map((point) => inUnits(measures[name], measures[name].ticks[point]));

function hoverText(point) {
  const line = (measure) => asText(`${measure.title} ${amount(measure, measure.ticks[point])}`);
  const late = shop.due ? [`Late orders ${data.late[point]}`] : [];
  const proof = optimal.has(point) ? ["Proved optimal"] : [];
  return [`<b>Point ${point + 1}</b>`, ...data.objectives.map((name) => line(measures[name])), ...late, ...proof].join("<br>");
}

/** The first view leaves out plans that are absurdly late. */
function extent(name) {
  const values = valuesAt(name, data.useful.length > 1 ? data.useful : allPoints);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return { least, most, span: most - least || most || 1 };
}

/** Where a point lies on an axis, from 0 to 1. */
function share(name, point) {
  const { least, span } = extent(name);
  return (valuesAt(name, [point])[0] - least) / span;
}

function paddedAxis(name, roomAbove) {
  const { least, most, span } = extent(name);
  const range = [Math.min(least, Math.max(measures[name].bound, least - 0.2 * span)) - 0.06 * span, most + roomAbove * span];
  return measureAxis(measures[name], range);
}

/** The named plans to mark. Of those that crowd each other in a small chart, the lowest stays. */
function markedPoints(name) {
  if (upright.length === 1) return [...landmarks.keys()];
  const gap = (objective, one, other) => Math.abs(share(objective, one) - share(objective, other));
  const marked = [];
  for (const point of [...landmarks.keys()].sort((one, other) => share(name, one) - share(name, other))) {
    if (marked.every((other) => gap(name, point, other) > 0.2 || gap(along, point, other) > 0.5)) marked.push(point);
  }
  return marked;
}

function label(name, point) {
  const onTheRight = share(along, point) > 0.7;
  const beside = { showarrow: false, ...(onTheRight ? { xshift: 12, yshift: 11 } : { xshift: 9, yshift: 6 }) };
  // In a cloud of points, a name needs a line to the one that it means.
  const aloft = { arrowhead: 0, arrowwidth: 1, arrowcolor: colour("ink"), ax: onTheRight ? 0 : 14, ay: -18 };
  return {
    x: valuesAt(along, [point])[0],
    y: valuesAt(name, [point])[0],
    text: `<b>${capitalised(landmarks.get(point).join(", "))}</b>`,
    font: { size: 12, color: colour("ink") },
    bgcolor: "rgba(255,255,255,0.75)",
    xanchor: onTheRight ? "right" : "left",
    yanchor: "bottom",
    ...(upright.length > 1 ? aloft : beside),
  };
}

/** The region that the bounds rule out, from far outside the chart up to their steps. */
function impossible(name) {
  const curve = data.curves.find(({ capped, summed }) => [capped, summed].sort().join() === [along, name].sort().join());
  if (!curve) return [];
  const { capped, summed, steps } = curve;
  const [limits, totals] = [capped, summed].map((each) => {
    const [least, most] = [measures[each].bound, Math.max(...measures[each].ticks)];
    const margin = 0.2 * (most - least) || most || 1;
    return { low: least - margin, least, high: most + margin };
  });
  let from = limits.least;
  const corners = [[limits.low, totals.low], [limits.low, totals.high], [from, totals.high]];
  steps.forEach(([limit, bound], index) => {
    const to = index === steps.length - 1 ? limits.high : Math.min(limits.high, Math.max(from, limit));
    corners.push([from, Math.min(bound, totals.high)], [to, Math.min(bound, totals.high)]);
    from = to;
  });
  corners.push([from, totals.low]);
  const [x, y] = [along, name].map((each) => corners.map((corner) => inUnits(measures[each], corner[+(each === summed)])));
  return [{ x, y, mode: "none", fill: "toself", fillcolor: "rgba(91,102,117,0.16)", hoverinfo: "skip" }];
}

function frontFigure(name) {
  const at = (points) => ({ x: valuesAt(along, points), y: valuesAt(name, points) });
  const front = {
    ...at(allPoints),
    // Between two points, only the earlier is on offer: so steps, not a slope.
    mode: upright.length === 1 ? "lines+markers" : "markers",
    line: { shape: "hv", color: "#b7cce4", width: 1.5 },
    marker: {
      color: allPoints.map((point) => (optimal.has(point) ? "#117733" : "#5b8fc9")),
      size: planCount > 300 ? 4 : planCount > 60 ? 5 : 7,
      symbol: allPoints.map((point) => (hasSchedule(point) ? "circle" : "circle-open")),
    },
    hoverinfo: "text",
    hovertext: allPoints.map(hoverText),
  };
  const marked = markedPoints(name);
  const diamond = { color: colour("ink"), size: 9, symbol: "diamond" };
  return {
    traces: [...impossible(name), front, { ...at(marked), mode: "markers", marker: diamond, hoverinfo: "skip" }],
    layout: {
      xaxis: paddedAxis(along, 0.06),
      yaxis: paddedAxis(name, upright.length > 1 ? 0.2 : 0.14),
      annotations: marked.map((point) => label(name, point)),
      hovermode: "closest",
      hoverdistance: 60,
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger that drags wants to scroll
    },
  };
}

const RING = { type: "circle", xsizemode: "pixel", ysizemode: "pixel", x0: -10, x1: 10, y0: -10, y1: 10 };

function ring(name, point) {
  const look = { fillcolor: "rgba(31,95,168,0.14)", line: { color: colour("accent"), width: 2 } };
  return { ...RING, ...look, xanchor: valuesAt(along, [point])[0], yanchor: valuesAt(name, [point])[0] };
}

function limitLine(name, limit) {
  const value = measures[limit?.name] ? inUnits(measures[limit.name], limit.ticks ?? NaN) : NaN;
  const visible = Number.isFinite(value) && [along, name].includes(limit.name);
  const place =
    limit?.name === along
      ? { x0: value, x1: value, yref: "paper", y0: 0, y1: 1 }
      : { y0: value, y1: value, xref: "paper", x0: 0, x1: 1 };
  return { type: "line", visible, ...place, line: { color: colour("limit"), width: 1.5, dash: "dash" } };
}

/** Draw the front, and return the function that marks a point and a deadline or budget on it. */
export function drawTradeoff(onChoice) {
  const charts = byId("front") ? addCharts(byId("front"), upright.map(frontFigure)) : [];
  for (const chart of charts) chart.on("plotly_click", ({ points }) => onChoice(points[0].pointIndex));
  // The marks are shapes, which Plotly moves without drawing every point again.
  return (point, limit) =>
    charts.forEach((chart, index) => {
      Plotly.relayout(chart, { shapes: [ring(upright[index], point), limitLine(upright[index], limit)] });
    });
}
