// The front: the first objective along the bottom, and a chart for each of the others.

import { addCharts, asText, axis, colour } from "./charts.js";
import { byId } from "./dom.js";
import { amount, capitalised, inUnits, withUnit } from "./format.js";
import { data, hasSchedule, landmarks, measures, planCount } from "./plans.js";

const CHOSEN_TRACE = 2;
const allPoints = [...Array(planCount).keys()];
const [along, ...upright] = data.objectives;
const valuesAt = (name, points) => points.map((point) => inUnits(measures[name], measures[name].ticks[point]));

function hoverText(point) {
  const line = (measure) => asText(`${measure.title} ${amount(measure, measure.ticks[point])}`);
  return [`<b>Point ${point + 1}</b>`, ...data.objectives.map((name) => line(measures[name]))].join("<br>");
}

function extent(name) {
  const values = valuesAt(name, allPoints);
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
  const range = [least - 0.06 * span, most + roomAbove * span];
  return axis(withUnit(measures[name].title, measures[name]), { range });
}

/** The named plans to mark. Of those that crowd each other in a small chart, the lowest stays. */
function markedPoints(name) {
  if (upright.length === 1) return [...landmarks.keys()];
  const gap = (objective, one, other) => Math.abs(share(objective, one) - share(objective, other));
  const marked = [];
  for (const point of [...landmarks.keys()].sort((one, other) => share(name, one) - share(name, other))) {
    if (marked.every((other) => gap(name, point, other) > 0.11 || gap(along, point, other) > 0.5)) marked.push(point);
  }
  return marked;
}

function label(name, point) {
  const onTheRight = share(along, point) > 0.7;
  return {
    x: valuesAt(along, [point])[0],
    y: valuesAt(name, [point])[0],
    text: `<b>${capitalised(landmarks.get(point).join(", "))}</b>`,
    font: { size: 12, color: colour("ink") },
    bgcolor: "rgba(255,255,255,0.75)",
    showarrow: false,
    yanchor: "bottom",
    ...(onTheRight ? { xanchor: "right", xshift: 12, yshift: 11 } : { xanchor: "left", xshift: 9, yshift: 6 }),
  };
}

function frontFigure(name) {
  const at = (points) => ({ x: valuesAt(along, points), y: valuesAt(name, points) });
  const marks = (points, marker) => ({ ...at(points), marker, mode: "markers", hoverinfo: "skip" });
  const front = {
    ...at(allPoints),
    // Between two points, only the earlier is on offer: so steps, not a slope.
    mode: upright.length === 1 ? "lines+markers" : "markers",
    line: { shape: "hv", color: "#b7cce4", width: 1.5 },
    marker: {
      color: "#5b8fc9",
      size: planCount > 300 ? 4 : planCount > 60 ? 5 : 7,
      symbol: allPoints.map((point) => (hasSchedule(point) ? "circle" : "circle-open")),
    },
    hoverinfo: "text",
    hovertext: allPoints.map(hoverText),
  };
  const marked = markedPoints(name);
  const named = marks(marked, { color: colour("ink"), size: 9, symbol: "diamond" });
  const ring = { color: colour("accent"), width: 2 };
  const chosen = marks([], { color: "rgba(31,95,168,0.14)", size: 20, line: ring });
  return {
    traces: [front, named, chosen],
    layout: {
      xaxis: paddedAxis(along, 0.06),
      yaxis: paddedAxis(name, 0.13),
      annotations: marked.map((point) => label(name, point)),
      hovermode: "closest",
      hoverdistance: 60,
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger that drags wants to scroll
    },
  };
}

function limitLines(limit, name) {
  if (!Number.isFinite(limit?.value)) return [];
  const dashed = { type: "line", line: { color: colour("limit"), width: 1.5, dash: "dash" } };
  if (limit.name === along) return [{ ...dashed, x0: limit.value, x1: limit.value, yref: "paper", y0: 0, y1: 1 }];
  if (limit.name === name) return [{ ...dashed, y0: limit.value, y1: limit.value, xref: "paper", x0: 0, x1: 1 }];
  return [];
}

/** Draw the front, and return the function that marks a point and a deadline or budget on it. */
export function drawTradeoff(onChoice) {
  const charts = byId("front") ? addCharts(byId("front"), upright.map(frontFigure)) : [];
  for (const chart of charts) chart.on("plotly_click", ({ points }) => onChoice(points[0].pointIndex));
  return (point, limit) =>
    charts.forEach((chart, index) => {
      const moved = { x: [valuesAt(along, [point])], y: [valuesAt(upright[index], [point])] };
      Plotly.update(chart, moved, { shapes: limitLines(limit, upright[index]) }, [CHOSEN_TRACE]);
    });
}
