// How the front improved over the run: its hypervolume, and the best value of each objective.

import { byId } from "./chart/dom.js";
import { amount, plottedValue } from "./chart/format.js";
import { addCharts, asText, colour, measureAxis, plainAxis } from "./charts.js";
import { data, measures } from "./data.js";

const FEW_TICKS = { nticks: 6 }; // these charts are small

// An objective's axis, in shares of the distance from its lower bound to its worst value.
const ROOM_BELOW_BOUND = 0.2;
const ROOM_ABOVE_WORST = 0.08;

/** A chart of values over the run's seconds. `texts` stand for the values where the pointer rests. */
function historyFigure({ values, texts, layout }) {
  const trace = {
    x: data.history.seconds,
    y: values,
    text: texts,
    mode: "lines",
    line: { shape: "hv", color: colour("accent"), width: 2 },
    hovertemplate: `${texts ? "%{text}" : "%{y}"} at %{x} s<extra></extra>`,
  };
  const xaxis = plainAxis("Seconds", { rangemode: "tozero", ...FEW_TICKS });
  return { traces: [trace], layout: { xaxis, dragmode: false, ...layout } };
}

function hypervolumeFigure() {
  const yaxis = plainAxis("Hypervolume", { tickformat: ".2~%", ...FEW_TICKS });
  return historyFigure({ values: data.history.hypervolume, layout: { yaxis } });
}

function lowerBoundMarks(bound) {
  const dotted = { color: colour("faint-ink"), width: 1, dash: "dot" };
  return {
    shapes: [{ type: "line", layer: "below", line: dotted, xref: "paper", x0: 0, x1: 1, y0: bound, y1: bound }],
    annotations: [{ text: "lower bound", xref: "paper", x: 1, y: bound, yanchor: "top", showarrow: false }],
  };
}

function bestValueFigure(objective, column) {
  const measure = measures[objective];
  // The history is in units. An entry without values gives NaN, which leaves a gap.
  const bestTicks = data.history.best.map((best) => Math.round(best?.[column] * 10 ** measure.decimals));
  const values = bestTicks.map((ticks) => plottedValue(measure, ticks));
  const texts = bestTicks.map((ticks) => (Number.isFinite(ticks) ? asText(amount(measure, ticks)) : ""));

  const bound = plottedValue(measure, measure.bound);
  const worst = Math.max(...values.filter(Number.isFinite));
  const height = worst - bound || bound / 10 || 1; // a run that met its bound at once still needs some
  const range = [bound - ROOM_BELOW_BOUND * height, bound + (1 + ROOM_ABOVE_WORST) * height];
  const yaxis = measureAxis(measure, range, FEW_TICKS);
  return historyFigure({ values, texts, layout: { yaxis, ...lowerBoundMarks(bound) } });
}

export function drawConvergence() {
  if (!byId("convergence")) return;
  const figures = data.objectives.map(bestValueFigure);
  if (figures.length > 1) figures.unshift(hypervolumeFigure());
  addCharts(byId("convergence"), figures);
}
