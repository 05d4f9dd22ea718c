// The one dialog, whose forms come from the server.

import { dialog, fetchMarkup, withQuery } from "./elements.js";

export async function openDialog(address) {
  dialog.innerHTML = await fetchMarkup(address);
  if (!dialog.open) dialog.showModal();
}

/** Show the server's answer to the dialog's question, which changes nothing. */
export async function askInDialog(address, fields) {
  const place = dialog.querySelector("[data-answer]");
  place.textContent = "Working it out…";
  const asked = place.firstChild;
  const markup = await fetchMarkup(withQuery(address, fields));
  if (asked.isConnected) place.innerHTML = markup; // or else the question has changed meanwhile
}

/** Keep only those lines of the dialog's list that have all the typed words. */
function filterLines(typed) {
  const words = typed.toLowerCase().split(/\s+/);
  for (const line of dialog.querySelectorAll("[data-words]")) {
    line.hidden = !words.every((word) => line.dataset.words.toLowerCase().includes(word));
  }
}

dialog.addEventListener("input", ({ target }) => {
  if ("filter" in target.dataset) filterLines(target.value);
  if (target.matches("[name=product], [name=quantity]")) dialog.querySelector("[data-answer]").replaceChildren();
});
