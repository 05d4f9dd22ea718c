// Shows why something was not done: in the open dialog, or else beside the chart.

import { byId, dialog } from "./elements.js";

function placeForRefusal() {
  const inDialog = dialog.open ? dialog.querySelector("[data-refusal]") : null;
  inDialog?.setAttribute("role", "alert");
  return inDialog ?? byId("refusal");
}

export function showRefusal(markup) {
  const place = placeForRefusal();
  place.innerHTML = markup;
  place.hidden = false;
  place.scrollIntoView({ block: "nearest" });
}

/** A refusal that is plain text, since the server has made none. */
export function showFailure(error) {
  const isOffline = error instanceof TypeError; // as fetch reports it
  const place = placeForRefusal();
  place.textContent = isOffline ? "mohea did not answer, so this may not have been saved." : error.message;
  place.hidden = false;
}

export function clearRefusal() {
  byId("refusal").hidden = true;
  dialog.querySelector("[data-refusal]")?.replaceChildren();
}
