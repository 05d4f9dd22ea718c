// The card of the chosen operation.

import { byId, fetchMarkup, routes, withQuery } from "./elements.js";

let chosen = null;

/** Show an operation's card, or none. The server has no card for one that is gone. */
export async function showOperation(operation) {
  chosen = operation && { job: operation.job, operation: operation.operation };
  const asked = chosen;
  const markup = asked ? await fetchMarkup(withQuery(routes.operation, asked)) : "";
  if (asked !== chosen) return; // another was chosen meanwhile
  byId("operation").innerHTML = markup;
  byId("operation").hidden = markup === "";
}

export const refreshOperation = () => showOperation(chosen);
