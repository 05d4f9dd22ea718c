// The board's state on the page. The server works out everything; the page sends changes and shows the answers.

import { board, byId, explanation, routes, withQuery } from "./elements.js";
import { refreshOperation } from "./operation-card.js";
import { clearRefusal, showFailure, showRefusal } from "./refusals.js";
import { fillSlots } from "./slots.js";

const QUIET_MILLISECONDS = 1500; // after a change, before a search begins that the next change would only stop

let shown = null; // the state on the page
let charts = [];
let searchTimer;
let lastTask = Promise.resolve();
let tasksToDo = 0;
let isPointerDown = false; // news then waits, since a card that grows would move the chart under a drag

/** Do something after all that was asked for before, so that each request carries the version of the last answer. */
function inTurn(task) {
  tasksToDo += 1;
  lastTask = lastTask
    .then(task)
    .catch((error) => showFailure(error))
    .finally(() => {
      tasksToDo -= 1;
    });
  return lastTask;
}

async function show(state) {
  const isNewStep = state.version !== shown?.version;
  const isNewDay = shown !== null && state.today !== shown.today;
  shown = state;
  fillSlots(state.panels);
  if (state.chart) await Promise.all(charts.map((chart) => chart.show(state.chart)));
  if (isNewDay) board.dispatchEvent(new CustomEvent("newday"));
  if (isNewStep) await refreshOperation();
  board.dataset.version = state.version;
  board.dispatchEvent(new CustomEvent("shown"));
  clearTimeout(searchTimer);
  if (state.wantsSearch) searchTimer = setTimeout(beginSearch, QUIET_MILLISECONDS);
}

async function ask(address, fields) {
  fields?.set("version", shown.version);
  const options = fields ? { method: "POST", body: fields } : {};
  const answer = await fetch(withQuery(address, { charted: shown.chartKey }), options);
  if (answer.redirected) return { goTo: answer.url };
  if (answer.headers.get("Content-Type") !== "application/json") throw new Error(await explanation(answer));
  return answer.json();
}

async function showOrLeave(answer) {
  if (answer.goTo) location.assign(answer.goTo);
  else await show(answer);
}

function beginSearch() {
  if (byId("dialog").open) searchTimer = setTimeout(beginSearch, QUIET_MILLISECONDS);
  else inTurn(async () => showOrLeave(await ask(routes.search, new FormData())));
}

/** Send a change. Resolves to whether it was made. A press while another change is under way is a double click. */
export async function send(address, fields) {
  if (board.hasAttribute("aria-busy")) return false;
  board.setAttribute("aria-busy", "true");
  const isMade = await inTurn(async () => {
    const versionBefore = shown.version;
    const answer = await ask(address, fields);
    clearRefusal();
    await showOrLeave(answer);
    if (answer.refusal) showRefusal(answer.refusal);
    byId("outcome").classList.toggle("fresh", !answer.refusal && answer.version !== versionBefore);
    return !answer.refusal;
  });
  board.removeAttribute("aria-busy");
  return isMade === true;
}

function onNews({ detail: news }) {
  const progress = byId("decision").querySelector("progress");
  if (progress) progress.value = news.share;
  if (news.stamp !== shown.stamp && tasksToDo === 0 && !isPointerDown)
    inTurn(async () => showOrLeave(await ask(routes.state)));
}

export function beginShowing(mountedCharts) {
  charts = mountedCharts;
  const notePointer = ({ type, target }) => {
    isPointerDown = type === "pointerdown" && target.closest(".gantt-row") !== null;
  };
  for (const type of ["pointerdown", "pointerup", "pointercancel", "contextmenu", "blur"]) {
    addEventListener(type, notePointer, { capture: type !== "blur" });
  }
  inTurn(() => show(JSON.parse(byId("first-state").textContent))).then(() => addEventListener("news", onNews));
}
