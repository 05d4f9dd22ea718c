// Keeps asking the server for news. It is a worker, as a browser slows the timers of a tab that is out of sight.

const PAUSE = 400; // milliseconds between two questions

/** The server's answer, or null if it gave none. */
async function ask(address) {
  try {
    const answer = await fetch(address);
    return await answer.json();
  } catch {
    return null;
  }
}

self.onmessage = async ({ data: address }) => {
  while (true) {
    self.postMessage(await ask(address));
    await new Promise((wake) => setTimeout(wake, PAUSE));
  }
};
