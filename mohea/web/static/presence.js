// Shows the server that a page is open, and passes its answers on as "news" events.

function keepInTouch({ worker, address }) {
  const asker = new Worker(worker);
  asker.onmessage = ({ data: news }) => {
    const hasAnswered = news !== null;
    document.getElementById("gone")?.toggleAttribute("hidden", hasAnswered);
    if (hasAnswered) dispatchEvent(new CustomEvent("news", { detail: news }));
  };
  asker.postMessage(address);
}

keepInTouch(document.currentScript.dataset);
