// Shows a run's progress. Once the run is over, the same address gives its report.

function showProgress({ detail: news }) {
  if (news.isOver) {
    removeEventListener("news", showProgress);
    location.reload();
    return;
  }
  document.getElementById("words").textContent = news.words;
  document.querySelector("progress").value = news.share;
}

addEventListener("news", showProgress);
