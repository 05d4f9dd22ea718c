const chart = document.getElementById("front");

function draw({ data, layout }) {
  const font = { ...layout.font, family: getComputedStyle(chart).fontFamily };
  Plotly.react(chart, data, { ...layout, font, uirevision: 1 }, { displayModeBar: false, showTips: false, responsive: true });
}

if (chart.dataset.figure) draw(JSON.parse(chart.dataset.figure));
