// The chosen plan in the page's address, as #point=3, so that a reload or a bookmark comes back to it.

import { data, planCount } from "./data.js";

const ADDRESS_PAUSE = 300; // milliseconds: browsers refuse to change an address as often as a held key would

let pointToKeep;
let isPausing = false;

/** The point that the address names, if it names one of this front. */
export function pointInAddress() {
  const number = Number(location.hash.match(/^#point=(\d+)$/)?.[1]);
  return number >= 1 && number <= planCount ? number - 1 : undefined;
}

function writeAddress() {
  history.replaceState(null, "", `#point=${pointToKeep + 1}`);
}

/** Put a point in the address: at once, or else when the pause after the last change is over. */
export function keepInAddress(point) {
  pointToKeep = point;
  if (isPausing || point === (pointInAddress() ?? data.openingPoint)) return;
  writeAddress();
  isPausing = true;
  setTimeout(() => {
    isPausing = false;
    writeAddress();
  }, ADDRESS_PAUSE);
}
