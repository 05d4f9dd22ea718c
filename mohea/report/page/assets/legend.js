// Which colour and tag stand for which job or machine. A kind is "job" or "machine".

import { data, shop } from "./data.js";
import { byId, element, setPressed } from "./dom.js";
import { distinctNames, widest } from "./names.js";

const WIDEST_LEGEND_NAME = 245; // pixels
const SWATCH_ROOM = 42; // pixels, with an entry's padding

export const namesByKind = { job: shop.jobs, machine: shop.machines };
export const tagsByKind = { job: shop.jobTags, machine: shop.machineTags };

/** The CSS class that colours the job or the machine with this index. */
export const styleClass = (index) => `style-${index % data.barStyles.length}`;

/** Define those classes. They have plain colours, as CSS variables are slow to resolve for thousands of bars. */
export function addBarStyles() {
  const rules = data.barStyles.map(
    ({ fill, edge, ink }, index) => `
      .${styleClass(index)} { background: ${fill}; border-color: ${edge}; color: ${ink} }
      .${styleClass(index)}:where(.sliver) { background: ${edge} }`,
  );
  document.head.append(element("style", "", ...rules));
}

function fillLegend(legend, kind, onHighlight) {
  const names = namesByKind[kind];
  const labels = distinctNames(names, WIDEST_LEGEND_NAME);
  const buttons = names.map((name, index) => {
    const tag = tagsByKind[kind][index];
    const swatch = element("span", `swatch ${styleClass(index)}`, tag === name ? "" : tag);
    const button = element("button", "", swatch, labels[index]);
    button.title = name;
    button.onclick = () => onHighlight({ kind, index });
    return button;
  });
  legend.dataset.kind = kind;
  legend.classList.toggle("many", names.length > data.barStyles.length);
  legend.style.setProperty("--entry", `${Math.min(widest(names), WIDEST_LEGEND_NAME) + SWATCH_ROOM}px`);
  legend.replaceChildren(...buttons);
}

/** List the jobs or the machines. The buttons outlive a change of highlight, so that they keep the keyboard's focus. */
export function drawLegend(kind, highlight, onHighlight) {
  const legend = byId("legend");
  if (legend.dataset.kind !== kind) fillLegend(legend, kind, onHighlight);
  for (const [index, button] of [...legend.children].entries()) {
    setPressed(button, highlight?.kind === kind && highlight.index === index);
  }
}
