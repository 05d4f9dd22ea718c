// The list is drawn anew when a run ends, unless that would undo something that has been ticked or chosen.

addEventListener("news", ({ detail: { active } }) => {
  const isUntouched = ![...document.querySelectorAll("input")].some((field) => field.checked || field.files?.length);
  if (active.length < document.getElementById("runs")?.dataset.active && isUntouched) location.reload();
});
