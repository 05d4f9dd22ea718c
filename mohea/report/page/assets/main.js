// The page's state, and the events that change it.

import { keepInAddress, pointInAddress } from "./address.js";
import { barKind, operationUnder } from "./bars.js";
import { drawChanges } from "./changes.js";
import { resizeCharts } from "./charts.js";
import { drawConvergence } from "./convergence.js";
import { crews, data } from "./data.js";
import { byId, setPressed, showNotice } from "./dom.js";
import { download, downloadPlan } from "./download.js";
import { drawGantt } from "./gantt.js";
import { addBarStyles, drawLegend } from "./legend.js";
import { chooseWithin, describeLimit, LATE_ORDERS, readLimit } from "./limits.js";
import { drawOrders } from "./orders.js";
import { drawPlanHead } from "./plan-head.js";
import { hasSchedule, neighbour, planAt } from "./plans.js";
import { hideTooltip, showTooltip } from "./tooltip.js";
import { drawTradeoff } from "./tradeoff.js";

const MOST_ZOOM = 64;
const RESIZE_PAUSE = 100; // milliseconds for which the width must rest before the charts are fitted to it
const KEY_DIRECTIONS = { ArrowLeft: -1, ArrowRight: 1 };
const LIMIT_FIELD_IDS = { makespan: "deadline", cost: "budget", [LATE_ORDERS]: "max-late" };

const state = {
  point: data.openingPoint,
  rowKind: "machine", // or "job" or "resource"
  zoom: 1,
  highlight: null, // or { kind, index }: the job or the machine that is followed
  showCritical: false,
  showAllOrders: false,
};
const page = document.querySelector("main");
const cards = document.querySelectorAll(".card");
const limitFields = Object.entries(LIMIT_FIELD_IDS)
  .map(([name, id]) => ({ name, field: byId(id) }))
  .filter(({ field }) => field !== null);
let fittedWidth = page.clientWidth;
let pendingFrame;
const markOnFront = drawTradeoff(choosePoint);

// Choosing a plan

/** Show a point, if there is one. Where a limit chose it, that limit's field keeps its text. */
function choosePoint(point, { typedField = null, limit = null, verdict = "" } = {}) {
  if (point === undefined) return;
  for (const { field } of limitFields) {
    if (field !== typedField) field.value = "";
  }
  for (const card of cards) setPressed(card, Number(card.dataset.point) === point);
  showNotice(byId("verdict"), verdict);
  showNotice(byId("understood"), "");
  keepInAddress(point);
  markOnFront(point, limit);
  drawPlanHead(point);
  changeState({ point });
}

function chooseNeighbour(direction) {
  choosePoint(neighbour(state.point, direction));
}

function chooseByLimit(name, field) {
  const limit = readLimit(name, field);
  const { point, verdict } = limit ? chooseWithin(limit) : { point: state.point, verdict: "" };
  choosePoint(point, { typedField: field, limit, verdict });
  showNotice(byId("understood"), describeLimit(name, field));
}

// Drawing its schedule

/** Change the state, and draw once a frame at most, so that a held key cannot queue up work on a large plan. */
function changeState(changes) {
  Object.assign(state, changes);
  cancelAnimationFrame(pendingFrame);
  pendingFrame = requestAnimationFrame(drawSchedule);
}

function drawSchedule() {
  hideTooltip();
  if (!hasSchedule(state.point)) return;
  const plan = planAt(state.point);
  drawGantt(plan, state);
  drawChanges(plan);
  drawOrders(plan, state.showAllOrders, followJob);
  drawLegend(barKind(state), state.highlight, toggleHighlight);
  setPressed(byId("by-machine"), state.rowKind === "machine");
  setPressed(byId("by-job"), state.rowKind === "job");
  if (crews) {
    setPressed(byId("by-resource"), state.rowKind === "resource");
    byId("scarcity").textContent = crews.scarcity[state.point];
  }
  setPressed(byId("critical"), state.showCritical);
  byId("zoom-out").disabled = state.zoom === 1;
  byId("zoom-in").disabled = state.zoom === MOST_ZOOM;
  byId("explanation").textContent = state.showCritical ? criticalPathText(plan) : "Click a bar to follow its job.";
}

function criticalPathText({ operations }) {
  const critical = operations.filter((operation) => operation.isCritical);
  return `Critical: ${critical.length} of ${operations.length} operations. A delay to any of them delays the finish.`;
}

function toggleHighlight(wanted) {
  const isCurrent = state.highlight?.kind === wanted.kind && state.highlight.index === wanted.index;
  changeState({ highlight: isCurrent ? null : wanted });
}

function followJob(job) {
  toggleHighlight({ kind: "job", index: job });
}

function fitToWidth() {
  fittedWidth = page.clientWidth;
  resizeCharts();
  drawSchedule();
}

// Events

function onKey(event) {
  if (event.key === "Escape") changeState({ highlight: null, showCritical: false });
  const direction = KEY_DIRECTIONS[event.key];
  const scrollsChart = event.target === byId("gantt") && state.zoom > 1;
  const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
  if (!direction || scrollsChart || hasModifier || event.target.matches("input")) return;
  event.preventDefault();
  chooseNeighbour(direction);
}

function onChartClick(event) {
  const operation = operationUnder(event);
  if (!operation) {
    changeState({ highlight: null });
    return;
  }
  followJob(operation.job);
  requestAnimationFrame(() => showTooltip(operation, event)); // a tap has no hover before it
}

function onChartHover(event) {
  const operation = operationUnder(event);
  if (operation) showTooltip(operation, event);
  else hideTooltip();
}

function setPrinting(isPrinting) {
  document.body.classList.toggle("printing", isPrinting);
  state.zoom = 1;
  fitToWidth();
}

function listenToControls() {
  const clickActions = {
    previous: () => chooseNeighbour(-1),
    next: () => chooseNeighbour(1),
    download: () => downloadPlan(planAt(state.point)),
    workbook: ({ target }) => download(`${target.dataset.address}${state.point + 1}`),
    "by-machine": () => changeState({ rowKind: "machine" }),
    "by-job": () => changeState({ rowKind: "job" }),
    "by-resource": () => changeState({ rowKind: "resource" }),
    critical: () => changeState({ showCritical: !state.showCritical }),
    "all-orders": () => changeState({ showAllOrders: !state.showAllOrders }),
    "zoom-in": () => changeState({ zoom: state.zoom * 2 }),
    "zoom-out": () => changeState({ zoom: state.zoom / 2 }),
    gantt: onChartClick,
  };
  for (const [id, action] of Object.entries(clickActions)) byId(id)?.addEventListener("click", action);
  for (const card of cards) card.onclick = () => choosePoint(Number(card.dataset.point));
  for (const { name, field } of limitFields) {
    field.oninput = () => chooseByLimit(name, field);
    // A date without its time has no value yet, so typing it fires no input event.
    field.onkeyup = () => {
      if (field.validity.badInput) chooseByLimit(name, field);
    };
  }
  byId("gantt").onmousemove = onChartHover;
  byId("gantt").onmouseleave = hideTooltip;
}

function listenToWindow() {
  addEventListener("keydown", onKey);
  addEventListener("hashchange", () => choosePoint(pointInAddress()));
  addEventListener("beforeprint", () => setPrinting(true));
  addEventListener("afterprint", () => setPrinting(false));

  // Not the window's resize event: the page also narrows when a scroll bar appears.
  let pendingFit;
  const observer = new ResizeObserver(() => {
    clearTimeout(pendingFit);
    if (page.clientWidth !== fittedWidth) pendingFit = setTimeout(fitToWidth, RESIZE_PAUSE);
  });
  observer.observe(page);
}

addBarStyles();
listenToControls();
listenToWindow();
drawConvergence();
choosePoint(pointInAddress() ?? data.openingPoint);
