// A calendar is its open stretches, each [from, to] in ticks.

/** How many stretches close at or before a moment. */
function closedBy(stretches, moment) {
  let [low, high] = [0, stretches.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stretches[middle][1] <= moment) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The stretches in which so much work is done, begun at a moment or as soon after it as the machine opens. */
export function piecesOf(stretches, moment, time) {
  const pieces = [];
  for (let index = closedBy(stretches, moment); time > 0 && index < stretches.length; index++) {
    const from = Math.max(moment, stretches[index][0]);
    const to = Math.min(stretches[index][1], from + time);
    pieces.push([from, to]);
    time -= to - from;
  }
  return pieces.length ? pieces : [[moment, moment]];
}

/** For work whose start and end are facts, even in closed time. */
export function piecesUntil(stretches, start, end) {
  const pieces = piecesOf(stretches, start, openTime(stretches, start, end));
  [pieces[0][0], pieces.at(-1)[1]] = [start, end];
  return pieces;
}

export function openTime(stretches, from, to) {
  let open = 0;
  for (let index = closedBy(stretches, from); index < stretches.length && stretches[index][0] < to; index++) {
    open += Math.min(to, stretches[index][1]) - Math.max(from, stretches[index][0]);
  }
  return open;
}
