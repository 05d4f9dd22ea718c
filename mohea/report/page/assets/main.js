// The page's state, and the events that change it.

import { keepInAddress, pointInAddress } from "./address.js";
import { drawChanges } from "./changes.js";
import { byId, setPressed, showNotice } from "./chart/dom.js";
import { GanttChart } from "./chart/gantt.js";
import { drawLoad } from "./chart/load.js";
import { resizeCharts } from "./charts.js";
import { drawConvergence } from "./convergence.js";
import { data } from "./data.js";
import { download, downloadPlan } from "./download.js";
import { chooseWithin, describeLimit, LATE_ORDERS, readLimit } from "./limits.js";
import { drawOrders } from "./orders.js";
import { drawPlanHead } from "./plan-head.js";
import { hasSchedule, neighbour, planAt } from "./plans.js";
import { drawTradeoff } from "./tradeoff.js";

const RESIZE_PAUSE = 100; // milliseconds for which the width must rest before the charts are fitted to it
const KEY_DIRECTIONS = { ArrowLeft: -1, ArrowRight: 1 };
const LIMIT_FIELD_IDS = { makespan: "deadline", cost: "budget", [LATE_ORDERS]: "max-late" };

const state = {
  point: data.openingPoint,
  limit: null, // that chose the point
  showAllOrders: false,
};
const page = document.querySelector("main");
const cards = document.querySelectorAll(".card");
const limitFields = Object.entries(LIMIT_FIELD_IDS)
  .map(([name, id]) => ({ name, field: byId(id) }))
  .filter(({ field }) => field !== null);
let fittedWidth = page.clientWidth;
let pendingFrame;
const gantt = new GanttChart(byId("gantt"));
let markOnFront; // once the trade-off has been drawn

// Choosing a plan

/** Show a point, if there is one. Where a limit chose it, that limit's field keeps its text. */
function choosePoint(point, { typedField = null, limit = null, verdict = "" } = {}) {
  if (point === undefined) return;
  for (const { field } of limitFields) {
    if (field !== typedField) field.value = "";
  }
  for (const card of cards) setPressed(card, Number(card.dataset.point) === point);
  if (byId("tradeoff")) {
    showNotice(byId("verdict"), verdict);
    showNotice(byId("understood"), "");
  }
  keepInAddress(point);
  markOnFront?.(point, limit);
  drawPlanHead(point);
  changeState({ point, limit });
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
  if (!hasSchedule(state.point)) return;
  const plan = planAt(state.point);
  gantt.show(plan);
  drawChanges(plan);
  drawOrders(plan, state.showAllOrders, followJob);
  if (data.loadDays) drawLoad(byId("load"), plan, showDay);
  if (data.scarcity) byId("scarcity").textContent = data.scarcity[state.point];
}

function followJob(job) {
  gantt.follow(data.shop.jobs[job]);
  byId("gantt").scrollIntoView({ block: "nearest" });
}

function showDay(day) {
  gantt.showDay(day);
  byId("gantt").scrollIntoView({ block: "nearest" });
}

function fitToWidth() {
  fittedWidth = page.clientWidth;
  resizeCharts();
}

/** Draw a folded part's charts when it is first open, as only then do they have a size. */
function drawWhenOpen(details, draw) {
  let isDrawn = false;
  const drawOrFit = () => {
    if (!details?.open) return;
    if (isDrawn) resizeCharts();
    else draw();
    isDrawn = true;
  };
  details?.addEventListener("toggle", drawOrFit);
  drawOrFit();
}

function drawFront() {
  markOnFront = drawTradeoff(choosePoint);
  markOnFront(state.point, state.limit);
}

// Events

function onKey(event) {
  if (event.key === "Escape") gantt.changeView({ highlight: null, showCritical: false });
  const direction = KEY_DIRECTIONS[event.key];
  const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
  const hasOwnUse = event.defaultPrevented || event.target.matches("input, select, [role=region]");
  if (!direction || hasModifier || hasOwnUse) return;
  event.preventDefault();
  chooseNeighbour(direction);
}

function setPrinting(isPrinting) {
  document.body.classList.toggle("printing", isPrinting);
  fitToWidth();
}

function listenToControls() {
  const clickActions = {
    previous: () => chooseNeighbour(-1),
    next: () => chooseNeighbour(1),
    download: () => downloadPlan(planAt(state.point)),
    workbook: ({ target }) => download(`${target.dataset.address}${state.point + 1}`),
    "all-orders": () => changeState({ showAllOrders: !state.showAllOrders }),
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

listenToControls();
listenToWindow();
choosePoint(pointInAddress() ?? data.openingPoint);
drawWhenOpen(byId("tradeoff"), drawFront);
drawWhenOpen(byId("run"), drawConvergence);
