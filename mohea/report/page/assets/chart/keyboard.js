// What keys do while the chart has the focus.

const ARROWS = {
  ArrowLeft: { across: -1, down: 0 },
  ArrowRight: { across: 1, down: 0 },
  ArrowUp: { across: 0, down: -1 },
  ArrowDown: { across: 0, down: 1 },
};
const ZOOM_KEYS = { "+": 2, "=": 2, "-": 0.5 };
const STEPS_WITH_SHIFT = 8;

function nearestItem({ items }, place) {
  const distance = ({ left, right }) => Math.max(left - place, place - right, 0);
  return items.reduce((best, item) => (distance(item) < distance(best) ? item : best));
}

/** The bar that an arrow leads to, with its track. With none selected, it is one at the left of the view. */
function neighbouringBar({ grid, viewport, view }, fromTrack, { across, down }) {
  const tracks = grid.tracks.filter(({ row }) => row.items.length);
  const holdsSelected = (track) => track?.row.items.some((item) => item.operation === view.selected);
  const track = tracks.includes(fromTrack) && holdsSelected(fromTrack) ? fromTrack : tracks.find(holdsSelected);
  if (!track) return tracks.length ? { track: tracks[0], item: nearestItem(tracks[0].row, viewport.left) } : null;

  const { items } = track.row;
  const index = items.findIndex((item) => item.operation === view.selected);
  if (across) return { track, item: items[index + across] ?? items[index] };
  const other = tracks[tracks.indexOf(track) + down] ?? track;
  return { track: other, item: nearestItem(other.row, (items[index].left + items[index].right) / 2) };
}

export class KeyboardControl {
  #chart;
  #track; // on which the selected operation was reached; one with a crew lies on several

  constructor(chart) {
    this.#chart = chart;
    chart.grid.frame.addEventListener("keydown", (event) => {
      if (event.altKey || event.ctrlKey || event.metaKey || !chart.plan) return;
      const isHandled = chart.move ? this.#whileMoving(event) : this.#whileLooking(event);
      if (isHandled) event.preventDefault();
    });
    chart.grid.frame.addEventListener("blur", () => {
      chart.cancelMove();
      chart.tooltip.hide();
    });
  }

  #whileMoving({ key, shiftKey }) {
    const chart = this.#chart;
    const { move } = chart;
    if (key === "Escape") chart.cancelMove();
    else if (key === "Enter" || key === " ") chart.dropMove();
    else if (key in ARROWS) {
      const { across, down } = ARROWS[key];
      move.stepInTime(across * (shiftKey ? STEPS_WITH_SHIFT : 1));
      move.stepToMachine(down);
      chart.viewport.reveal(move.start, move.start);
      chart.grid.revealTrack(move.track);
      chart.announce(move.placeText);
      chart.repaint();
    } else return false;
    return true;
  }

  #whileLooking({ key }) {
    const chart = this.#chart;
    const { selected } = chart.view;
    if (key in ARROWS) this.#goTo(neighbouringBar(chart, this.#track, ARROWS[key]));
    else if (key in ZOOM_KEYS) chart.zoom(ZOOM_KEYS[key]);
    else if (key === "Escape") chart.choose(undefined);
    else if (key === "Enter" && selected) chart.choose(selected);
    else if (key === " " && chart.canMove(selected)) chart.beginMove(selected, "byKeys");
    else if (key === " " && selected) chart.explainIfFixed(selected);
    else return false;
    return true;
  }

  #goTo(bar) {
    if (!bar) return;
    this.#track = bar.track;
    this.#chart.goTo(bar.item.operation, bar.track);
  }
}
