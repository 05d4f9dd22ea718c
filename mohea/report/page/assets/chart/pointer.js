// What a mouse, a pen or fingers do to the chart: point, click, pan, zoom, and drag a bar.

import { operationOfBar } from "./track.js";

// In pixels.
const CLICK_SLACK = { mouse: 4, pen: 6, touch: 10 }; // a press that strays no further is a click
const EDGE_ZONE = 24; // a bar that is dragged this near an edge scrolls the chart
const EDGE_SPEED = 10; // for each frame
const WHEEL_LINE = 16;
const WHEEL_DOUBLING = 240; // so much of the wheel doubles the zoom
const MOST_WHEEL_STEP = 120;

const HOLD_MILLISECONDS = 400; // a finger that rests on a bar for so long picks it up

/** -1 near the lower of two edges or beyond it, 1 near the higher, and 0 between them. */
const edgeDirection = (at, low, high) => Number(at > high - EDGE_ZONE) - Number(at < low + EDGE_ZONE);

export class PointerControl {
  #chart;
  #pointers = new Map(); // the latest event of each that is down
  /** The press under way. Its `gesture` is "click" until it turns out to be a "pan", a "pinch" or a "drag". */
  #press = null;

  constructor(chart) {
    this.#chart = chart;
    const { frame } = chart.grid;
    frame.addEventListener("pointerdown", (event) => this.#onDown(event));
    frame.addEventListener("pointermove", (event) => this.#onMove(event));
    frame.addEventListener("pointerup", (event) => this.#onUp(event));
    frame.addEventListener("pointercancel", (event) => this.#onUp(event));
    frame.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && chart.tooltip.hide());
    frame.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    // The browser would take a held finger for a menu, and its next movement for a scroll.
    const keepFromBrowser = (event) => this.#press?.gesture === "drag" && event.preventDefault();
    frame.addEventListener("contextmenu", keepFromBrowser);
    frame.addEventListener("touchmove", keepFromBrowser, { passive: false });
  }

  #onDown(event) {
    const chart = this.#chart;
    if (event.button !== 0 || event.target === chart.grid.frame) return; // the frame itself is only its scroll bar
    chart.tooltip.hide();
    chart.cancelMove();
    chart.grid.frame.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, event);
    if (this.#pointers.size > 1) {
      this.#press.gesture = "pinch";
      return;
    }
    const operation = operationOfBar(event.target);
    const press = { gesture: "click", down: event, operation };
    this.#press = press;
    if (event.pointerType === "touch" && chart.canMove(operation)) {
      setTimeout(() => this.#press === press && press.gesture === "click" && this.#beginDrag(), HOLD_MILLISECONDS);
    }
  }

  #onMove(event) {
    const chart = this.#chart;
    const before = this.#pointers.get(event.pointerId);
    if (!before) {
      if (!chart.move) chart.describe(operationOfBar(event.target), event);
      return;
    }
    const press = this.#press;
    if (press.gesture === "click" && !this.#decideGesture(event)) return;
    this.#pointers.set(event.pointerId, event);
    if (press.gesture === "drag") this.#aim();
    else if (press.gesture === "pinch") this.#pinch(before, event);
    else chart.slideViewport((viewport) => viewport.panBy(before.clientX - event.clientX));
  }

  /** Once a press has strayed, make it a drag or a pan, and say so. A finger drags only the selected bar at once. */
  #decideGesture(event) {
    const chart = this.#chart;
    const { down, operation } = this.#press;
    const strayed = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY);
    if (strayed <= (CLICK_SLACK[event.pointerType] ?? CLICK_SLACK.mouse)) return false;
    const meansToDrag = event.pointerType !== "touch" || operation === chart.view.selected;
    if (meansToDrag && chart.canMove(operation)) this.#beginDrag();
    else this.#press.gesture = "pan";
    if (meansToDrag) chart.explainIfFixed(operation);
    return true;
  }

  #onUp(event) {
    if (!this.#pointers.delete(event.pointerId) || this.#pointers.size) return;
    const chart = this.#chart;
    const { gesture, operation } = this.#press;
    this.#press = null;
    if (event.type === "pointercancel") chart.cancelMove();
    else if (gesture === "drag") chart.dropMove();
    else if (gesture === "click") chart.choose(operation, event);
  }

  #beginDrag() {
    const chart = this.#chart;
    const press = this.#press;
    const { viewport, grid } = chart;
    press.gesture = "drag";
    press.grip = viewport.placeAt(grid.pixelUnder(press.down)) - viewport.axis.place(press.operation.start);
    chart.beginMove(press.operation, "byPointer");
    this.#scrollNearEdges(press);
  }

  #aim() {
    const { grid, viewport, move } = this.#chart;
    const [pointer] = this.#pointers.values();
    const pixel = Math.min(Math.max(grid.pixelUnder(pointer), 0), viewport.width);
    move?.aimAt(grid.trackUnder(pointer), viewport.placeAt(pixel) - this.#press.grip);
    this.#chart.followGesture();
  }

  /** For as long as a drag lasts, scroll towards an edge that the pointer has been moved to. */
  #scrollNearEdges(press) {
    const chart = this.#chart;
    if (this.#press !== press || !chart.move) return;
    const [pointer] = this.#pointers.values();
    const { grid } = chart;
    const ruler = grid.ruler.getBoundingClientRect();
    const across = edgeDirection(pointer.clientX, ruler.left, ruler.right);
    const down = edgeDirection(pointer.clientY, ruler.bottom, grid.frame.getBoundingClientRect().bottom);
    const goesAcross = across * (pointer.clientX - press.down.clientX) > EDGE_ZONE;
    const goesDown = down * (pointer.clientY - press.down.clientY) > EDGE_ZONE;
    if (goesAcross) chart.viewport.panBy(across * EDGE_SPEED);
    if (goesDown) grid.frame.scrollTop += down * EDGE_SPEED;
    if (goesAcross || goesDown) this.#aim();
    requestAnimationFrame(() => this.#scrollNearEdges(press));
  }

  /** One of two fingers has moved. What lies under the other stays there. */
  #pinch(before, after) {
    const other = [...this.#pointers.values()].find((pointer) => pointer !== after);
    if (!other) return;
    const spread = (pointer) => Math.max(Math.abs(pointer.clientX - other.clientX), EDGE_ZONE);
    const anchor = this.#chart.grid.pixelUnder(other);
    this.#chart.slideViewport((viewport) => viewport.zoom(spread(after) / spread(before), anchor));
  }

  /** Up and down, the wheel scrolls the page as ever. With Ctrl, which is also a touchpad's pinch, it zooms. */
  #onWheel(event) {
    const chart = this.#chart;
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE;
    const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (isSideways) {
      chart.slideViewport((viewport) => viewport.panBy(unit * (event.deltaX || event.deltaY)));
    } else if (event.ctrlKey || event.metaKey || chart.grid.ruler.contains(event.target)) {
      const turn = Math.min(Math.max(unit * event.deltaY, -MOST_WHEEL_STEP), MOST_WHEEL_STEP);
      const anchor = chart.grid.pixelUnder(event);
      chart.slideViewport((viewport) => viewport.zoom(2 ** (-turn / WHEEL_DOUBLING), anchor));
    } else {
      return;
    }
    event.preventDefault();
  }
}
