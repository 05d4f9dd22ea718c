// The chart of fronts. Its figure comes with the page, or with each piece of news while a run goes on.

const chart = document.getElementById("front");

function drawFigure({ data, layout }) {
  const font = { ...layout.font, family: getComputedStyle(chart).fontFamily };
  const keepsZoom = { uirevision: 1 };
  const options = { displayModeBar: false, showTips: false, responsive: true };
  Plotly.react(chart, data, { ...layout, ...keepsZoom, font }, options);
}

if (chart.dataset.figure) drawFigure(JSON.parse(chart.dataset.figure));

addEventListener("news", ({ detail: news }) => {
  if (news.figure) drawFigure(news.figure);
});
