// The front: one objective along the bottom, and a chart for each of the others.

import { addCharts, asText, axis, colour } from "./charts.js";
import { byId } from "./dom.js";
import { amount, capitalised, inUnits, withUnit } from "./format.js";
import { data, hasSchedule, landmarks, measures, planCount } from "./plans.js";

const CHOSEN_TRACE = 2;
const allPoints = [...Array(planCount).keys()];
const along = data.objectives.includes("makespan") ? "makespan" : data.objectives[0];
const upright = data.objectives.filter((name) => name !== along);
const valuesAt = (name, points) => points.map((point) => inUnits(measures[name], measures[name].ticks[point]));

function hoverText(point) {
  const values = data.objectives.map((name) => measures[name]).map((of) => `${of.title} ${amount(of, of.ticks[point])}`);
  return [`<b>Point ${point + 1}</b>`, ...values.map(asText)].join("<br>");
}

/** Room around the points, and more above and to the right, where their names go. */
function paddedRange(name, above) {
  const values = valuesAt(name, allPoints);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const span = most - least || most || 1;
  return [least - 0.06 * span, most + above * span];
}

/** The named plans that a chart has room to label: with more than two objectives, the best on its own axes. */
function landmarkLabels(name) {
  const isBest = (objective, point) => measures[objective].ticks.every((ticks, _, all) => ticks >= all[point]);
  const [left, right] = paddedRange(along, 0.06);
  return [...landmarks]
    .filter(([point]) => point === data.knee || isBest(along, point) || isBest(name, point))
    .map(([point, names]) => {
      const [[x], [y]] = [valuesAt(along, [point]), valuesAt(name, [point])];
      const nearRight = (x - left) / (right - left) > 0.7;
      const place = nearRight ? { xanchor: "right", xshift: 12, yshift: 11 } : { xanchor: "left", xshift: 9, yshift: 6 };
      const text = `<b>${capitalised(names.join(", "))}</b>`;
      const font = { size: 12, color: colour("ink") };
      return { x, y, text, font, ...place, yanchor: "bottom", showarrow: false, bgcolor: "rgba(255,255,255,0.75)" };
    });
}

function frontFigure(name) {
  const at = (points) => ({ x: valuesAt(along, points), y: valuesAt(name, points), mode: "markers", hoverinfo: "skip" });
  const front = {
    ...at(allPoints),
    // Between two points, only the earlier is on offer: so steps, not a slope.
    mode: upright.length === 1 ? "lines+markers" : "markers",
    line: { shape: along === data.objectives[0] ? "hv" : "vh", color: "#b7cce4", width: 1.5 },
    marker: {
      color: "#5b8fc9",
      size: planCount > 300 ? 4 : planCount > 60 ? 5 : 7,
      symbol: allPoints.map((point) => (hasSchedule(point) ? "circle" : "circle-open")),
    },
    hoverinfo: "text",
    hovertext: allPoints.map(hoverText),
  };
  const named = { ...at([...landmarks.keys()]), marker: { color: colour("ink"), size: 9, symbol: "diamond" } };
  const ring = { color: colour("accent"), width: 2 };
  const chosen = { ...at([]), marker: { color: "rgba(31,95,168,0.14)", size: 20, line: ring } };
  const axisFor = (objective, above) =>
    axis(withUnit(measures[objective].title, measures[objective]), { range: paddedRange(objective, above) });
  return {
    traces: [front, named, chosen],
    layout: {
      xaxis: axisFor(along, 0.06),
      yaxis: axisFor(name, 0.13),
      annotations: landmarkLabels(name),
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
