// Which colour and tag stand for which job or machine.

import { byId, distinctNames, element, press, widest } from "./dom.js";
import { data, shop } from "./plans.js";

export const groups = {
  job: { names: shop.jobs, tags: shop.jobTags },
  machine: { names: shop.machines, tags: shop.machineTags },
};

// Plain colours, not CSS variables, which are slow to resolve for thousands of bars.
const lookRule = ({ fill, edge, ink }, index) => `
  .look-${index} { background: ${fill}; border-color: ${edge}; color: ${ink} }
  .look-${index}:where(.sliver) { background: ${edge} }`;
document.head.append(element("style", "", ...data.looks.map(lookRule)));
export const lookOf = (index) => `look-${index % data.looks.length}`;

const LONG_NAME = 245; // pixels
let listedKind;

/** List the jobs or the machines. The buttons outlive a change of highlight, so that they keep the keyboard's focus. */
export function drawLegend(kind, highlight, onHighlight) {
  const legend = byId("legend");
  const { names, tags } = groups[kind];
  if (kind !== listedKind) {
    listedKind = kind;
    legend.classList.toggle("many", names.length > data.looks.length);
    legend.style.setProperty("--entry", `${Math.min(widest(names), LONG_NAME) + 42}px`);
    legend.replaceChildren();
    const labels = distinctNames(names, LONG_NAME);
    names.forEach((name, index) => {
      const swatch = element("span", `swatch ${lookOf(index)}`, tags[index] === name ? "" : tags[index]);
      const button = element("button", "", swatch, labels[index]);
      button.title = name;
      button.onclick = () => onHighlight({ kind, index });
      legend.append(button);
    });
  }
  [...legend.children].forEach((button, index) => press(button, highlight?.kind === kind && highlight.index === index));
}
