// The page's state, and what changes it.

import { drawChanges } from "./changes.js";
import { resizeCharts } from "./charts.js";
import { drawConvergence } from "./convergence.js";
import { criticalOperations } from "./critical.js";
import { byId, element, notify, press } from "./dom.js";
import { download, downloadPlan } from "./download.js";
import { capitalised, figure, unitOf } from "./format.js";
import { drawGantt, operationUnder, otherKind } from "./gantt.js";
import { drawLegend } from "./legend.js";
import { chooseWithin, LATE, limitIn, understood } from "./limits.js";
import { drawOrders } from "./orders.js";
import { data, hasSchedule, landmarks, measures, neighbour, operationsOf, planCount } from "./plans.js";
import { hideTooltip, showTooltip } from "./tooltip.js";
import { drawTradeoff } from "./tradeoff.js";

const MOST_ZOOM = 64;
const state = { point: data.knee, by: "machine", zoom: 1, highlight: null, showCritical: false, allOrders: false };
const cards = document.querySelectorAll(".card");
const fieldsByLimit = { makespan: byId("deadline"), cost: byId("budget"), [LATE]: byId("max-late") };
const limitFields = Object.entries(fieldsByLimit).filter(([, field]) => field);
const page = document.querySelector("main");
let fittedWidth = page.clientWidth;
const markOnFront = drawTradeoff((point) => choosePoint(point));

function choosePoint(point, limit = null, verdict = "") {
  if (point === undefined) return;
  state.point = point;
  for (const [name, field] of limitFields) if (name !== limit?.name) field.value = "";
  for (const card of cards) press(card, Number(card.dataset.point) === point);
  notify(byId("verdict"), verdict);
  notify(byId("understood"), "");
  keepInAddress(point);
  markOnFront(point, limit);
  describePlan(point);
  changeView({});
}

let addressing;

/** Not at once: browsers refuse to change an address as often as a held key would. */
function keepInAddress(point) {
  const write = () => history.replaceState(null, "", `#point=${state.point + 1}`);
  if (point === (pointInAddress() ?? data.knee)) return;
  if (!addressing) write();
  addressing ??= setTimeout(() => {
    addressing = undefined;
    write();
  }, 300);
}

function describePlan(point) {
  const names = landmarks.has(point) ? `${capitalised(landmarks.get(point).join(", "))}: point` : "Point";
  byId("plan-title").textContent = planCount > 1 ? `${names} ${point + 1} of ${planCount}` : "The plan";
  const figures = Object.values(measures).map((of) =>
    element("span", "", `${of.title} `, element("b", "", figure(of, of.ticks[point])), ` ${unitOf(of)}`),
  );
  byId("plan-figures").replaceChildren(...figures);
  byId("plan-words").textContent = data.comparisons[point];
  byId("guarantee").textContent = data.guarantees[point];
  byId("previous").disabled = neighbour(point, -1) === undefined;
  byId("next").disabled = neighbour(point, 1) === undefined;
  byId("download").disabled = byId("schedule").hidden = !hasSchedule(point);
  const command = `mohea pick result.json --point ${point + 1} --out plan.xlsx`;
  if (!data.isGiven && !byId("workbook")) byId("command").replaceChildren("For its workbook, run in this run's folder: ", element("code", "", command));
  const remedy = byId("workbook") ? "Its workbook has it." : `For it, run: ${command}`;
  notify(byId("absent"), hasSchedule(point) ? "" : `This plan's schedule is not in the page. ${remedy}`);
}

let pendingFrame;

/** Draw once a frame at most, so that a held key cannot queue up work on a large plan. */
function changeView(changes) {
  Object.assign(state, changes);
  cancelAnimationFrame(pendingFrame);
  pendingFrame = requestAnimationFrame(drawView);
}

function drawView() {
  const { point, by, zoom, highlight, showCritical } = state;
  hideTooltip();
  if (!hasSchedule(point)) return;
  const [operations, makespan] = [operationsOf(point), measures.makespan.ticks[point]];
  const critical = showCritical ? criticalOperations(operations, makespan) : null;
  drawGantt(operations, makespan, { by, zoom, highlight, critical });
  drawChanges(point, operations);
  drawOrders(operations, state.allOrders, (index) => toggleHighlight({ kind: "job", index }));
  drawLegend(otherKind(by), highlight, toggleHighlight);
  press(byId("by-machine"), by === "machine");
  press(byId("by-job"), by === "job");
  press(byId("critical"), showCritical);
  byId("zoom-out").disabled = zoom === 1;
  byId("zoom-in").disabled = zoom === MOST_ZOOM;
  byId("explanation").textContent = critical
    ? `Critical: ${critical.size} of ${operations.length} operations. A delay to any of them delays the finish.`
    : "Click a bar to follow its job.";
}

function toggleHighlight(wanted) {
  const isCurrent = state.highlight?.kind === wanted?.kind && state.highlight?.index === wanted?.index;
  changeView({ highlight: isCurrent ? null : wanted });
}

function onKey(event) {
  if (event.key === "Escape") changeView({ highlight: null, showCritical: false });
  const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const isTaken = event.target.matches("input") || (event.target === byId("gantt") && state.zoom > 1);
  if (!direction || isTaken || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  choosePoint(neighbour(state.point, direction));
}

function onLimit(name, { value: text }) {
  const ticks = limitIn(name, text);
  const { point, verdict } = Number.isNaN(ticks) ? state : chooseWithin({ name, ticks });
  choosePoint(point, { name, ticks }, verdict);
  notify(byId("understood"), understood(name, text, ticks));
}

function pointInAddress() {
  const number = Number(location.hash.match(/^#point=(\d+)$/)?.[1]);
  return number >= 1 && number <= planCount ? number - 1 : undefined;
}

/** A tap has no hover before it, so it shows the details as well. */
function onTap(event) {
  const operation = operationUnder(event);
  toggleHighlight(operation ? { kind: "job", index: operation.job } : null);
  if (operation) requestAnimationFrame(() => showTooltip(operation, event));
}

function fitToWidth() {
  fittedWidth = page.clientWidth;
  resizeCharts();
  drawView();
}

const clicks = {
  previous: () => choosePoint(neighbour(state.point, -1)),
  next: () => choosePoint(neighbour(state.point, 1)),
  download: () => downloadPlan(state.point),
  workbook: ({ target }) => download(`${target.dataset.address}${state.point + 1}`),
  "by-machine": () => changeView({ by: "machine" }),
  "by-job": () => changeView({ by: "job" }),
  critical: () => changeView({ showCritical: !state.showCritical }),
  "all-orders": () => changeView({ allOrders: !state.allOrders }),
  "zoom-in": () => changeView({ zoom: state.zoom * 2 }),
  "zoom-out": () => changeView({ zoom: state.zoom / 2 }),
  gantt: onTap,
};
for (const [id, action] of Object.entries(clicks)) byId(id)?.addEventListener("click", action);
for (const card of cards) card.onclick = () => choosePoint(Number(card.dataset.point));
for (const [name, field] of limitFields) field.oninput = () => onLimit(name, field);
byId("gantt").onmousemove = (event) => {
  const operation = operationUnder(event);
  if (operation) showTooltip(operation, event);
  else hideTooltip();
};
byId("gantt").onmouseleave = hideTooltip;
addEventListener("keydown", onKey);
addEventListener("hashchange", () => choosePoint(pointInAddress()));

// Not the window's resize event: the page also narrows when a scroll bar appears.
let resizing;
new ResizeObserver(() => {
  clearTimeout(resizing);
  if (page.clientWidth !== fittedWidth) resizing = setTimeout(fitToWidth, 100);
}).observe(page);

for (const [moment, printing] of [["beforeprint", true], ["afterprint", false]]) {
  addEventListener(moment, () => {
    document.body.classList.toggle("printing", printing);
    state.zoom = 1;
    fitToWidth();
  });
}

drawConvergence();
choosePoint(pointInAddress() ?? data.knee);
