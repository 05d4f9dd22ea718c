// The board's page. Its buttons and forms say in their attributes what they do, since the server keeps replacing them.

import { askInDialog, openDialog } from "./dialogs.js";
import { board, byId, dialog, routes } from "./elements.js";
import { acceptExports } from "./export-drop.js";
import { showOperation } from "./operation-card.js";
import { clearRefusal, showFailure } from "./refusals.js";
import { beginShowing, send } from "./state.js";

const { mountChart, mountLoad } = await import(routes.chart);
const chart = mountChart(byId("chart"), { onMove: sendMove, onSelect: onChartSelect });
const load = mountLoad(byId("load"), { onDay: showDay });
let followed = null; // the name of the order that stands out in the chart

function sendMove(move) {
  const fields = new FormData();
  for (const key of ["job", "operation", "machine", "start"]) fields.set(key, move[key]);
  return send(routes.move, fields);
}

function onChartSelect(operation) {
  clearRefusal();
  byId("outcome").classList.remove("fresh");
  showOperation(operation).catch(showFailure);
}

function showDay(day) {
  chart.showDay(day);
  byId("chart").scrollIntoView({ block: "nearest" });
}

async function chooseOperation({ job, operation }) {
  dialog.close();
  clearRefusal();
  byId("outcome").classList.remove("fresh");
  chart.select({ job, operation });
  await showOperation({ job, operation });
  byId("operation").querySelector("input:not([type=hidden]), form button")?.focus();
}

function forgetOperation() {
  chart.select(null);
  return showOperation(null);
}

function markFollowed() {
  const buttons = [...board.querySelectorAll("[data-follow]")];
  if (followed !== null && !buttons.some((button) => button.dataset.follow === followed)) follow(null);
  for (const button of buttons) button.setAttribute("aria-pressed", button.dataset.follow === followed);
}

function follow(order) {
  followed = order;
  chart.follow(order);
  markFollowed();
  if (order !== null) byId("chart").scrollIntoView({ block: "nearest" });
}

function printLists(address) {
  const frame = byId("printer");
  frame.onload = () => frame.contentWindow.print();
  frame.src = address;
}

function closeAround(button) {
  if (button.closest("[data-refusal], #refusal")) clearRefusal();
  else if (button.closest("#operation")) forgetOperation();
  else if (button.closest("#outcome")) byId("outcome").classList.remove("fresh");
  else dialog.close();
}

async function onPress(button) {
  const wants = button.dataset;
  if ("close" in wants) closeAround(button);
  if (wants.open) await openDialog(wants.open);
  if (wants.print) printLists(wants.print);
  if (wants.follow) follow(wants.follow === followed ? null : wants.follow);
  if (wants.job) await chooseOperation(wants);
}

async function onSubmit(form, button) {
  if (button?.dataset.ask) {
    clearRefusal();
    await askInDialog(button.dataset.ask, new FormData(form));
    return;
  }
  const address = button?.getAttribute("formaction") ?? form.getAttribute("action");
  const isMade = await send(address, new FormData(form, button));
  if (!isMade) return;
  dialog.close();
  await forgetOperation();
  if (button?.name === "stage") chart.showToday(); // the operation may have been yesterday's
  if (button?.dataset.thenOpen) await openDialog(button.dataset.thenOpen);
}

function onKey(event) {
  const isUndo = (event.ctrlKey || event.metaKey) && event.key === "z" && !event.shiftKey;
  if (isUndo && !dialog.open && !event.target.closest("input")) byId("undo").click();
  if (event.key === "Escape" && event.target.closest("#operation")) forgetOperation();
}

addEventListener("click", ({ target }) => {
  if (!target.closest("#more > summary")) byId("more")?.removeAttribute("open");
  const button = target.closest("button[type=button]");
  if (button && !button.closest(".plan")) onPress(button).catch(showFailure);
});
board.addEventListener("submit", (event) => {
  event.preventDefault();
  onSubmit(event.target, event.submitter).catch(showFailure);
});
board.addEventListener("newday", () => {
  forgetOperation();
  chart.showToday();
});
board.addEventListener("shown", markFollowed);
addEventListener("keydown", onKey);
acceptExports(forgetOperation);
beginShowing([chart, load]);
