// The parts of the page that are always there.

export const byId = (id) => document.getElementById(id);

export const board = byId("board");
export const dialog = byId("dialog");

/** The server's routes that no form or button names. */
export const routes = board.dataset;

/** An address with some more fields in its query. */
export function withQuery(address, fields) {
  const url = new URL(address, location.href);
  for (const [key, value] of new URLSearchParams(fields)) url.searchParams.set(key, value);
  return url;
}

/** The markup that the server gives for an address. It has escaped every name. */
export async function fetchMarkup(address) {
  const answer = await fetch(address);
  if (!answer.ok || answer.redirected) throw new Error(await explanation(answer));
  return answer.text();
}

/** What the server's page for an error says. */
export async function explanation(answer) {
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  return page.querySelector(".faulty .lines")?.textContent ?? "mohea did not answer as expected. Load the page again.";
}
