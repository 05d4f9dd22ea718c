// The controls around the chart: the buttons above it, and the slider below.

import { COLOURING_TITLES, colouringsFor } from "./colours.js";
import { isDate } from "./dates.js";
import { button, element, setPressed } from "./dom.js";
import { lotText } from "./format.js";
import { ROW_TITLES } from "./grid.js";

const SLIDER_STEPS = 1000;
const LEAST_THUMB = 0.04; // as a share of the slider

let toolbarCount = 0; // which tells their lists of orders apart

function option(value, text) {
  const created = element("option", "", text);
  created.value = value;
  return created;
}

export class Toolbar {
  element = element("div", "gantt-tools");
  slider = element("input", "gantt-slider");
  #chart;
  #rowButtons;
  #fitButtons;
  #colouring = element("select");
  #finder = element("input");
  #orders = element("datalist");
  #critical;
  #zoomOut;
  #zoomIn;

  constructor(chart) {
    this.#chart = chart;
    const rowButton = (rowKind) => button(`${ROW_TITLES[rowKind]}s`, () => chart.showRows(rowKind));
    const fitButton = (text, fit) => button(text, () => chart.changeViewport((viewport) => viewport.fitTo(fit)));
    this.#rowButtons = new Map(Object.keys(ROW_TITLES).map((rowKind) => [rowKind, rowButton(rowKind)]));
    this.#fitButtons = new Map([
      ["today", fitButton("Today", "today")],
      ["plan", fitButton("Whole plan", "plan")],
    ]);
    this.#critical = button("Critical path", () => chart.changeView({ showCritical: !chart.view.showCritical }));
    this.#zoomOut = button("−", () => chart.zoom(0.5), "Zoom out");
    this.#zoomIn = button("+", () => chart.zoom(2), "Zoom in");
    this.#colouring.onchange = () => chart.colourBy(this.#colouring.value);
    this.#setUpFinder();
    this.#setUpSlider();
    const fitGroup = element("span", "joined", ...this.#fitButtons.values());
    this.element.append(
      element("span", "joined", ...this.#rowButtons.values()),
      element("label", "", "Colour ", this.#colouring),
      this.#finder,
      this.#orders,
      this.#critical,
      element("span", "far", fitGroup, element("span", "joined", this.#zoomOut, this.#zoomIn)),
    );
  }

  /** Offer what suits a new plan or kind of row. */
  build() {
    const { plan, view } = this.#chart;
    const { shop, clock, resources } = plan.scene;
    const colourings = colouringsFor(plan.scene, view.rowKind);
    this.#colouring.replaceChildren(...colourings.map((name) => option(name, COLOURING_TITLES[name])));
    this.#colouring.parentNode.hidden = colourings.length === 1;
    this.#rowButtons.get("resource").hidden = !resources;
    this.#fitButtons.get("today").hidden = !isDate(clock);
    this.#fitButtons.get("today").textContent = plan.scene.now === null ? "First days" : "Today";
    this.#orders.replaceChildren(...shop.jobs.map((name, job) => option(name, lotText(shop, job))));
  }

  update() {
    const { view, viewport, plan } = this.#chart;
    const fit = viewport.fit && !isDate(plan.scene.clock) ? "plan" : viewport.fit;
    for (const [rowKind, rowButton] of this.#rowButtons) setPressed(rowButton, rowKind === view.rowKind);
    for (const [name, fitButton] of this.#fitButtons) setPressed(fitButton, name === fit);
    setPressed(this.#critical, view.showCritical);
    this.#colouring.value = view.colouring;
    this.#zoomOut.disabled = !viewport.canZoomOut;
    this.#zoomIn.disabled = !viewport.canZoomIn;
    if (!view.highlight && document.activeElement !== this.#finder) this.#finder.value = "";

    this.slider.classList.toggle("idle", fit === "plan");
    const hidden = viewport.axis.length - viewport.span;
    this.slider.value = hidden > 0 ? (SLIDER_STEPS * viewport.left) / hidden : 0;
    this.slider.style.setProperty("--thumb", `${100 * Math.max(viewport.span / viewport.axis.length, LEAST_THUMB)}%`);
  }

  /** A field that follows the order that is typed, as soon as no other has that text in its name. */
  #setUpFinder() {
    const finder = this.#finder;
    this.#orders.id = `gantt-orders-${++toolbarCount}`;
    Object.assign(finder, { type: "search", placeholder: "Find an order", autocomplete: "off" });
    finder.setAttribute("aria-label", finder.placeholder);
    finder.setAttribute("list", this.#orders.id);
    finder.oninput = () => {
      const { jobs } = this.#chart.plan.scene.shop;
      const typed = finder.value.trim().toLowerCase();
      const exact = jobs.find((name) => name.toLowerCase() === typed);
      const matches = typed ? jobs.filter((name) => name.toLowerCase().includes(typed)) : [];
      this.#chart.follow(exact ?? (matches.length === 1 ? matches[0] : null));
    };
  }

  #setUpSlider() {
    const { slider } = this;
    Object.assign(slider, { type: "range", min: 0, max: SLIDER_STEPS });
    slider.setAttribute("aria-label", "Scroll through time");
    slider.oninput = () => {
      const share = slider.valueAsNumber / SLIDER_STEPS;
      this.#chart.slideViewport((viewport) => viewport.panTo(share * (viewport.axis.length - viewport.span)));
    };
  }
}
