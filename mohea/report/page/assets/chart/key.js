// What the chart's marks and colours stand for.

import { namesOf, styleClass } from "./colours.js";
import { button, element, setPressed } from "./dom.js";
import { distinctNames } from "./names.js";

const WIDEST_LEGEND_NAME = 200; // pixels

/** The marks that a plan has, each as the class of its sample and its meaning. */
function marksOf({ scene, operations, squeezed }, colouring) {
  const rowSets = [scene.machines, scene.resources].filter(Boolean);
  const isByStatus = colouring === "status";
  const anyOperation = (has) => operations.some(({ progress }) => progress && has(progress));
  const marks = [
    [isByStatus, "late", "late"],
    [isByStatus, "at-risk", "at risk"],
    [isByStatus, "on-time", "on time"],
    [isByStatus && anyOperation(({ isDone }) => isDone), "done", "done"],
    [anyOperation(({ pin, hasStarted }) => pin && !hasStarted), "on-time pinned", "pinned"],
    [anyOperation(({ hasMoved, hasStarted }) => hasMoved && !hasStarted), "on-time moved", "was on another machine"],
    [scene.shop.families, "changeover", "changeover"],
    [rowSets.some((rows) => rows.downtime.some((spans) => spans.length)), "downtime", "down or away"],
    [rowSets.some((rows) => rows.closedByCalendar.some((spans) => spans.length)), "closed", "closed"],
    [squeezed.length, "seams", "all closed, squeezed"],
    [scene.shop.hasDue, "due", "due"],
  ];
  return marks.filter(([isShown]) => isShown).map(([, className, meaning]) => ({ className, meaning }));
}

export class Key {
  #marks = element("p", "gantt-key");
  #legend = element("div", "gantt-legend");
  elements = [this.#marks, this.#legend];
  #chart;

  constructor(chart) {
    this.#chart = chart;
  }

  /** List the marks, and the jobs, families or machines that have a colour each. */
  build() {
    const { plan, view } = this.#chart;
    const { colouring } = view;
    const sample = ({ className, meaning }) => element("span", "", element("span", `sample ${className}`), meaning);
    this.#marks.replaceChildren(...marksOf(plan, colouring).map(sample));

    const names = namesOf(plan.scene, colouring) ?? [];
    const labels = names.length ? distinctNames(names, WIDEST_LEGEND_NAME) : [];
    const used = new Set(plan.operations.map((operation) => operation[colouring]));
    const entries = names.map((name, index) => {
      const entry = button(labels[index], () => this.#chart.toggleHighlight({ kind: colouring, index }));
      entry.prepend(element("span", `sample ${styleClass(plan.scene, index)}`));
      entry.title = name;
      entry.hidden = !used.has(index);
      return entry;
    });
    this.#legend.replaceChildren(...entries);
  }

  update() {
    const { colouring, highlight } = this.#chart.view;
    for (const [index, entry] of [...this.#legend.children].entries()) {
      setPressed(entry, highlight?.kind === colouring && highlight.index === index);
    }
  }
}
