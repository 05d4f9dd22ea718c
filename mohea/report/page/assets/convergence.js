// How the front improved over the run: its hypervolume, and the best value of each objective.

import { addCharts, asText, axis, colour, measureAxis } from "./charts.js";
import { byId } from "./dom.js";
import { amount, inUnits } from "./format.js";
import { data, measures } from "./plans.js";

function progressFigure(values, yaxis, more = {}, text = undefined) {
  const line = { shape: "hv", color: colour("accent"), width: 2 };
  const hovertemplate = (text ? "%{text}" : "%{y}") + " at %{x} s<extra></extra>";
  const xaxis = axis("Seconds", { rangemode: "tozero", nticks: 6 });
  return {
    traces: [{ x: data.history.seconds, y: values, text, mode: "lines", line, hovertemplate }],
    layout: { xaxis, yaxis, dragmode: false, ...more },
  };
}

function bestFigure(name, column) {
  const measure = measures[name];
  const ticks = data.history.best.map((best) => Math.round(best?.[column] * 10 ** measure.decimals));
  const values = ticks.map((each) => inUnits(measure, each));
  const texts = ticks.map((each) => (Number.isFinite(each) ? asText(amount(measure, each)) : ""));
  const bound = inUnits(measure, measure.bound);
  const span = Math.max(...values.filter(Number.isFinite)) - bound || bound / 10 || 1;
  const range = [bound - 0.2 * span, bound + 1.08 * span];
  const dotted = { color: colour("faint-ink"), width: 1, dash: "dot" };
  const marks = {
    shapes: [{ type: "line", layer: "below", line: dotted, xref: "paper", x0: 0, x1: 1, y0: bound, y1: bound }],
    annotations: [{ text: "lower bound", xref: "paper", x: 1, y: bound, yanchor: "top", showarrow: false }],
  };
  return progressFigure(values, measureAxis(measure, range, measure.title, { nticks: 6 }), marks, texts);
}

export function drawConvergence() {
  if (!byId("convergence")) return;
  const figures = data.objectives.map(bestFigure);
  if (figures.length > 1) {
    figures.unshift(progressFigure(data.history.hypervolume, axis("Hypervolume", { tickformat: ".2~%", nticks: 6 })));
  }
  addCharts(byId("convergence"), figures);
}
