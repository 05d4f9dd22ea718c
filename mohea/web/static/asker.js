// Keeps asking the server for news. It is a worker, as a browser slows the timers of a tab that is out of sight.

onmessage = async ({ data: address }) => {
  for (;;) {
    postMessage(await fetch(address).then((answer) => answer.json()).catch(() => null));
    await new Promise((wake) => setTimeout(wake, 400));
  }
};
