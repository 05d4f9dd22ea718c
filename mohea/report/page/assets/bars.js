// What lies on a row of the Gantt chart, as elements: an operation's bars, its changeover, and due marks.

import { shop } from "./data.js";
import { hasDates } from "./dates.js";
import { element } from "./dom.js";
import { dueText } from "./format.js";
import { namesByKind, styleClass, tagsByKind } from "./legend.js";
import { textWidth } from "./names.js";

// In pixels.
const SLIVER = 11; // a narrower bar has no room for an outline or a label
const NARROWEST_WITH_GAP = 3; // a narrower bar cannot spare a pixel to part it from the next
const LABEL_SIZE = 11;
const TAG_PADDING = 3;
const NAME_PADDING = 8;

const operationOfBar = new WeakMap();

/** The operation whose bar an event happened on, if any. */
export const operationUnder = (event) => operationOfBar.get(event.target);

/** Where the rows are jobs, the bars are coloured and named by machine, and otherwise by job. */
export const barKind = (view) => (view.rowKind === "job" ? "machine" : "job");

/** The fullest label that fits a bar, if any does. */
function barLabel(operation, kind, width) {
  const name = namesByKind[kind][operation[kind]];
  const tag = tagsByKind[kind][operation[kind]];
  if (width < SLIVER || width < textWidth(tag, LABEL_SIZE) + TAG_PADDING) return "";
  const fits = (label) => textWidth(label, LABEL_SIZE) + NAME_PADDING <= width;
  return [`${name} · ${operation.label}`, name].find(fits) ?? tag;
}

/** The classes that all of an operation's bars have. While some operations are picked out, the others are dim. */
function operationClasses(operation, view) {
  const { highlight, showCritical } = view;
  const isHighlighted = highlight !== null && operation[highlight.kind] === highlight.index;
  const classes = ["bar", styleClass(operation[barKind(view)])];
  if (showCritical && operation.isCritical) classes.push("critical");
  else if ((showCritical || highlight) && !isHighlighted) classes.push("dim");
  if (operation.progress?.hasMoved) classes.push("moved");
  return classes;
}

/** An element for each of an operation's bars, joined by a line through its pauses. The longest has the label. */
export function workElements(operation, view, scale) {
  const sharedClasses = operationClasses(operation, view);
  const due = shop.due[operation.job];
  const lengthOf = (bar) => bar.end - bar.start;
  const longest = operation.bars.reduce((best, bar) => (lengthOf(bar) > lengthOf(best) ? bar : best));

  const elements = operation.bars.map((bar) => {
    const width = scale.pixels(lengthOf(bar));
    const classes = [...sharedClasses];
    if (width < SLIVER) classes.push("sliver");
    if (operation.time === 0) classes.push("instant");
    if (due !== null && bar.end > due) classes.push("overdue");
    const label = bar === longest ? barLabel(operation, barKind(view), width) : "";
    const gap = width < NARROWEST_WITH_GAP ? 0 : scale.ticksPerPixel;
    return scale.placeOver(element("div", classes.join(" "), label), bar.start, bar.end - gap);
  });
  if (elements.length > 1) {
    const line = element("div", [...sharedClasses, "pause", "sliver"].join(" "));
    elements.unshift(scale.placeOver(line, operation.start, operation.end));
  }
  for (const barElement of elements) operationOfBar.set(barElement, operation.whole ?? operation);
  return elements;
}

export function changeoverElements(operation, scale) {
  const bars = operation.changeover?.bars ?? [];
  return bars.map(({ start, end }) => scale.placeOver(element("div", "changeover"), start, end));
}

export function dueMarkElement({ job, moment, isMissed }, scale) {
  const mark = element("span", isMissed ? "due missed" : "due");
  mark.title = `${shop.jobs[job]} ${hasDates ? "is due" : "is due at"} ${dueText(shop.due[job])}`;
  return scale.placeAt(mark, moment);
}
