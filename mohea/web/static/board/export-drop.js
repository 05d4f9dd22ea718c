// Today's export: chosen in its field, or dropped anywhere on the page.

import { board, byId } from "./elements.js";
import { showFailure } from "./refusals.js";
import { send } from "./state.js";

async function sendExport(files) {
  const field = byId("export");
  const fields = new FormData();
  for (const file of files) fields.append(field.name, file);
  const bytes = [...files].reduce((sum, file) => sum + file.size, 0);
  // The server cuts off an upload that is far too large, and the browser would show only a broken connection.
  if (bytes > Number(field.dataset.mostBytes)) showFailure(new Error(field.dataset.tooMuch));
  else if (files.length > 0) await send(field.form.action, fields);
  byId("export").value = ""; // so that choosing the same file tomorrow counts as a change
}

/** `beforeSending` makes room for the answer. */
export function acceptExports(beforeSending) {
  const take = (files) => {
    beforeSending();
    sendExport(files);
  };
  board.addEventListener("change", ({ target }) => {
    if (target.id === "export") take(target.files);
  });
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    board.classList.add("over");
  });
  addEventListener("dragleave", () => board.classList.remove("over"));
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    board.classList.remove("over");
    take(event.dataTransfer.files);
  });
}
