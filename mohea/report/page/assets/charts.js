// What the Plotly charts share.

import { dateAxisTicks, isDate } from "./chart/dates.js";
import { element } from "./chart/dom.js";
import { axisTitle, plottedValue } from "./chart/format.js";

const MOST_DATE_TICKS = 7;
const pageStyle = getComputedStyle(document.body);
const drawnCharts = [];

/** One of the colours that page.css names. */
export const colour = (name) => pageStyle.getPropertyValue(`--${name}`).trim();

/** Escape a text for Plotly, which reads tags and entities in it. A unit is the user's own text. */
export const asText = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");

export function plainAxis(title, overrides = {}) {
  return {
    title: { text: asText(title), standoff: 8, font: { size: 12 } },
    automargin: true,
    exponentformat: "none",
    separatethousands: true,
    gridcolor: colour("rule"),
    ticklabelstandoff: 4,
    zeroline: false,
    nticks: 8,
    ...overrides,
  };
}

/** The axis of a measure, over a range of its plotted values. */
export function measureAxis(measure, range, overrides = {}) {
  if (!isDate(measure)) return plainAxis(axisTitle(measure), { range, ...overrides });
  const [from, to] = range.map((value) => value * 10 ** measure.decimals);
  const axisTicks = dateAxisTicks(measure, from, to, MOST_DATE_TICKS);
  const tickvals = axisTicks.map(({ moment }) => plottedValue(measure, moment));
  const ticktext = axisTicks.map(({ label }) => label);
  return plainAxis(measure.title, { range, tickvals, ticktext });
}

const sizeOf = (chart) => ({ width: chart.clientWidth, height: chart.clientHeight });

function sharedLayout() {
  return {
    font: { family: pageStyle.fontFamily, size: 11, color: colour("faint-ink") },
    hoverlabel: { bgcolor: colour("ink"), bordercolor: colour("ink"), font: { color: "white" }, align: "left" },
    margin: { l: 10, r: 10, t: 10, b: 10 },
    showlegend: false,
  };
}

/** Fill a container with charts, each given as its traces and layout, and return their elements. */
export function addCharts(container, figures) {
  const charts = figures.map(() => element("div", "chart"));
  container.append(...charts); // all before any is drawn, as each one's size depends on the others
  for (const [index, { traces, layout }] of figures.entries()) {
    const fullLayout = { ...sizeOf(charts[index]), ...sharedLayout(), ...layout };
    Plotly.newPlot(charts[index], traces, fullLayout, { displayModeBar: false, showTips: false });
  }
  drawnCharts.push(...charts);
  return charts;
}

export function resizeCharts() {
  const shown = drawnCharts.filter((chart) => chart.closest("details").open);
  for (const chart of shown) Plotly.relayout(chart, sizeOf(chart));
}
