// Paints the part of one row that is in view. Bars are elements, which outlive a pan or a zoom. All else is a few paths.

import { barClasses } from "./colours.js";
import { element } from "./dom.js";
import { whenText } from "./format.js";
import { textWidth } from "./names.js";
import { countLeading } from "./time-axis.js";

const SVG = "http://www.w3.org/2000/svg";
const PATHS_UNDER_BARS = ["closed", "hours", "seams", "days", "changeover", "pause"];
const PATHS_OVER_BARS = ["due", "missed", "now"];

// In pixels.
const BAR_MARGIN = 3; // above and below a bar, as far as its lane has room
const BAR_OVERHANG = 2; // a bar that the view's edge cuts ends this far beyond it
const SLIVER = 6; // a narrower bar has no room for an outline
const LEAST_PAUSE = 3; // a narrower pause is not drawn
const LABEL_SIZE = 11.5; // which allows for the weight of a name's type
const UPRIGHT_LABEL_SIZE = 10;
const LABEL_PADDING = 6;
const LEAST_WIDTHS = { upright: 11, cutName: 21, detail: 34 };
const LEAST_HEIGHTS = { label: 14, twoLines: 30 };

const itemOfBar = new WeakMap();

/** The operation whose bar an element is, if it is one. */
export const operationOfBar = (target) => itemOfBar.get(target)?.operation;

const rectangle = (left, right, upper, height) => `M${left} ${upper}H${right}v${height}H${left}z`;

/** A path of vertical lines that any row can use, as it is cut to the row's height. */
export const verticalLines = (pixels) => pixels.map((pixel) => `M${Math.round(pixel) + 0.5} 0V9999`).join("");

/** A path that fills those of some sorted spans that are in view, from the top of any row to its bottom. */
export function bands(spans, viewport) {
  const first = countLeading(spans, ({ right }) => right <= viewport.left);
  const last = countLeading(spans, ({ left }) => left < viewport.right);
  const band = ({ left, right }) => rectangle(edgePixel(viewport, left), edgePixel(viewport, right), 0, 9999);
  return spans.slice(first, last).map(band).join("");
}

function edgePixel(viewport, place) {
  return Math.round(Math.min(Math.max(viewport.pixelOfPlace(place), -BAR_OVERHANG), viewport.width + BAR_OVERHANG));
}

const isSpanInView = ({ left, right }, viewport) => right >= viewport.left && left <= viewport.right;

/** An item's bars in pixels. Those that only a narrow pause parts are one. */
function pixelBars({ pieces }, viewport) {
  const bars = [];
  for (const piece of pieces) {
    const left = edgePixel(viewport, piece.left);
    const right = edgePixel(viewport, piece.right);
    if (bars.length && left - bars.at(-1).right < LEAST_PAUSE) bars.at(-1).right = right;
    else bars.push({ left, right });
  }
  return bars.filter(({ left, right }) => right > -BAR_OVERHANG && left < viewport.width + BAR_OVERHANG);
}

/** The fullest label that fits a bar: across it, or else upright, or else cut off. */
function fittingLabel({ names, step, detail }, width, height) {
  if (width < LEAST_WIDTHS.upright || height < LEAST_HEIGHTS.label) return { text: "" };
  const hasTwoLines = height >= LEAST_HEIGHTS.twoLines;
  const fitsAcross = (text) => textWidth(text, LABEL_SIZE) + LABEL_PADDING <= width;
  const fitsUpright = (text) => textWidth(text, UPRIGHT_LABEL_SIZE) + 1 <= height;
  const withDetail = (name) => (hasTwoLines && width >= LEAST_WIDTHS.detail ? `${name}\n${detail}` : name);

  const across = (hasTwoLines ? names : [`${names[0]} · ${step}`, ...names]).find(fitsAcross);
  if (across) return { text: withDetail(across) };
  const upright = names.find(fitsUpright);
  if (upright) return { text: upright, isUpright: true };
  return { text: width >= LEAST_WIDTHS.cutName ? withDetail(names.at(-1)) : "" };
}

function pathLayer(className, pathNames, paths) {
  const layer = document.createElementNS(SVG, "svg");
  layer.setAttribute("class", className);
  for (const name of pathNames) {
    paths[name] = layer.appendChild(document.createElementNS(SVG, "path"));
    paths[name].setAttribute("class", name);
  }
  return layer;
}

export class Track {
  element = element("div", "track");
  /** What is painted lies on a sheet, which a gesture slides and stretches. */
  sheet = element("div", "sheet");
  #paths = {};
  #barsOfItem = new Map();
  #downtime = element("div", "downtimes");

  constructor(row, plan) {
    this.row = row;
    this.plan = plan;
    this.element.style.height = `${row.height}px`;
  }

  /** `shared` has the paths that all rows have alike, by name. */
  paint(viewport, view, shared) {
    const { row } = this;
    if (!this.#downtime.isConnected) {
      const under = pathLayer("under", PATHS_UNDER_BARS, this.#paths);
      this.sheet.append(under, this.#downtime, pathLayer("over", PATHS_OVER_BARS, this.#paths));
      this.element.append(this.sheet);
    }
    this.sheet.style.width = `${viewport.width}px`;
    const pause = this.#paintBars(viewport, view);
    this.#paintDowntime(viewport);
    const paths = { ...shared, closed: bands(row.closed, viewport), changeover: this.#changeovers(viewport), pause };
    for (const [name, path] of Object.entries(this.#paths)) {
      const outline = paths[name] ?? "";
      if (path.getAttribute("d") !== outline) path.setAttribute("d", outline);
    }
  }

  /** The top and the height of the bars in a lane. */
  laneBox(lane) {
    const { laneHeight } = this.row;
    const margin = Math.min(BAR_MARGIN, Math.ceil(laneHeight / 20) + (laneHeight === this.row.height ? 1 : 0));
    return { upper: lane * laneHeight + margin, height: laneHeight - 2 * margin };
  }

  /** One of an operation's bars, if any is in view. */
  barOf(operation) {
    const item = this.row.items.find((candidate) => candidate.operation === operation);
    return this.#barsOfItem.get(item)?.[0];
  }

  /** Paint the bars, and return the path of the lines that join them across their pauses. */
  #paintBars(viewport, view) {
    const painted = new Map();
    let pauses = "";
    for (const item of this.row.items) {
      if (item.left > viewport.right) break;
      if (item.right < viewport.left) continue;
      const bars = pixelBars(item, viewport);
      const elements = this.#barsOfItem.get(item) ?? [];
      const classes = barClasses(this.plan, item.operation, view);
      for (const [index, bar] of bars.entries()) {
        elements[index] ??= this.#addBar(item);
        this.#updateBar(elements[index], item, bar, classes);
      }
      for (const spare of elements.splice(bars.length)) spare.remove();
      painted.set(item, elements);
      if (item.pieces.length > 1) {
        const { upper, height } = this.laneBox(item.lane);
        pauses += rectangle(
          edgePixel(viewport, item.left),
          edgePixel(viewport, item.right) - 1,
          upper + height / 2 - 1,
          2,
        );
      }
    }
    for (const [item, elements] of this.#barsOfItem) {
      if (!painted.has(item)) for (const bar of elements) bar.remove();
    }
    this.#barsOfItem = painted;
    return pauses;
  }

  #addBar(item) {
    const bar = element("div");
    const { upper, height } = this.laneBox(item.lane);
    bar.style.cssText = `top: ${upper}px; height: ${height}px`;
    bar.dataset.job = this.plan.scene.shop.jobs[item.operation.job];
    bar.dataset.operation = item.operation.label;
    itemOfBar.set(bar, item);
    return this.sheet.appendChild(bar);
  }

  #updateBar(bar, item, { left, right }, classes) {
    const width = Math.max(right - left - (right - left > 2 ? 1 : 0), 1); // a pixel parts it from the next
    const { text, isUpright } = fittingLabel(item.label, width, this.laneBox(item.lane).height);
    const className = `${classes}${width < SLIVER ? " sliver" : ""}${isUpright ? " upright" : ""}`;
    if (bar.className !== className) bar.className = className;
    if (bar.textContent !== text) bar.textContent = text;
    bar.style.left = `${left}px`;
    bar.style.width = `${width}px`;
  }

  #changeovers(viewport) {
    const { height } = this.row;
    const strip = ({ left, right }) =>
      rectangle(edgePixel(viewport, left), edgePixel(viewport, right), 0.38 * height, 0.24 * height);
    const inView = this.row.changeovers.filter((span) => isSpanInView(span, viewport));
    return inView.map(strip).join("");
  }

  #paintDowntime(viewport) {
    if (!this.row.downtime.length) return;
    const { clock } = this.plan.scene;
    const inView = this.row.downtime.filter((span) => isSpanInView(span, viewport));
    const boxes = inView.map(({ left, right, start, end, reason }) => {
      const text = reason || "Downtime";
      const width = edgePixel(viewport, right) - edgePixel(viewport, left);
      const box = element("div", "downtime", width >= LEAST_WIDTHS.detail ? element("span", "", text) : "");
      box.title = `${text}, ${whenText(clock, start)} to ${whenText(clock, end)}`;
      box.style.cssText = `left: ${edgePixel(viewport, left)}px; width: ${width}px`;
      return box;
    });
    this.#downtime.replaceChildren(...boxes);
  }
}
