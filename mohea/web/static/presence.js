// Shows the server that a page is open, and passes its answers on as "news" events.

{
  const { worker, address } = document.currentScript.dataset;
  const asker = new Worker(worker);
  asker.onmessage = ({ data: news }) => {
    document.getElementById("gone")?.toggleAttribute("hidden", news !== null);
    if (news) dispatchEvent(new CustomEvent("news", { detail: news }));
  };
  asker.postMessage(address);
}
