// What the Plotly charts share.

import { dateTicks } from "./dates.js";
import { element } from "./dom.js";
import { axisTitle, inUnits } from "./format.js";

const pageStyle = getComputedStyle(document.body);
export const colour = (name) => pageStyle.getPropertyValue(`--${name}`).trim();

/** Plotly reads tags and entities in any text, and a unit is the user's. */
export const asText = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");

export function axis(title, more = {}) {
  return {
    title: { text: asText(title), standoff: 8, font: { size: 12 } },
    automargin: true,
    exponentformat: "none",
    separatethousands: true,
    gridcolor: colour("rule"),
    ticklabelstandoff: 4,
    zeroline: false,
    nticks: 8,
    ...more,
  };
}

/** The axis of an objective over a range in its units. The moments at which plans finish are labelled with dates. */
export function measureAxis(measure, range, title, more = {}) {
  if (!measure.seconds || measure.name !== "makespan") return axis(axisTitle(measure, title), { range, ...more });
  const ticks = dateTicks(...range.map((value) => value * 10 ** measure.decimals), 7);
  const labels = { tickvals: ticks.map(([at]) => inUnits(measure, at)), ticktext: ticks.map(([, text]) => text) };
  return axis(title ?? measure.title, { range, ...labels });
}

const drawn = [];
const sizeOf = (chart) => ({ width: chart.clientWidth, height: chart.clientHeight });

/** Fill a container with charts, each given as its traces and layout. */
export function addCharts(container, figures) {
  const charts = figures.map(() => element("div", "chart"));
  container.append(...charts); // all before any is drawn, as each one's size depends on the others
  figures.forEach(({ traces, layout }, index) => {
    const common = {
      ...sizeOf(charts[index]),
      font: { family: pageStyle.fontFamily, size: 11, color: colour("faint-ink") },
      hoverlabel: { bgcolor: colour("ink"), bordercolor: colour("ink"), font: { color: "white" }, align: "left" },
      margin: { l: 10, r: 10, t: 10, b: 10 },
      showlegend: false,
    };
    Plotly.newPlot(charts[index], traces, { ...common, ...layout }, { displayModeBar: false, showTips: false });
  });
  drawn.push(...charts);
  return charts;
}

export function resizeCharts() {
  for (const chart of drawn) Plotly.relayout(chart, sizeOf(chart));
}
