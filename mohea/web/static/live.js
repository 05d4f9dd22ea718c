// The front as it grows. Once the run is over, the same address gives its report.

addEventListener("news", function show({ detail: { isOver, words, share, figure } }) {
  if (isOver) {
    removeEventListener("news", show);
    return location.reload();
  }
  document.getElementById("words").textContent = words;
  document.querySelector("progress").value = share;
  if (figure) draw(figure);
});
