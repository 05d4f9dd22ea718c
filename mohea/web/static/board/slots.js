// Fills the page's slots with the panels that the server has made, and leaves alone what has not changed.

import { board, byId } from "./elements.js";

const markupBySlot = new Map();

function refill(slot, markup) {
  const focusedId = slot.contains(document.activeElement) ? document.activeElement.id : "";
  const openIds = [...slot.querySelectorAll("details[open][id]:not(.menu)")].map((details) => details.id);
  slot.innerHTML = markup;
  for (const id of openIds) byId(id)?.setAttribute("open", "");
  if (focusedId) byId(focusedId)?.focus({ preventScroll: true });
}

export function fillSlots(panels) {
  const template = document.createElement("template");
  template.innerHTML = panels;
  for (const slot of board.querySelectorAll("[data-slot]")) {
    const markup = template.content.getElementById(slot.id).innerHTML.trim();
    if (markupBySlot.get(slot) !== markup) refill(slot, markup);
    markupBySlot.set(slot, markup);
  }
}
