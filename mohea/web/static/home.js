// Draws the list of runs anew when a run ends, unless that would undo something that has been ticked or chosen.

addEventListener("news", ({ detail: news }) => {
  const list = document.getElementById("runs");
  if (!list) return;
  const hasRunEnded = news.active.length < Number(list.dataset.active);
  const fields = [...document.querySelectorAll("input")];
  const isInUse = fields.some((field) => field.checked || field.files?.length > 0);
  if (hasRunEnded && !isInUse) location.reload();
});
