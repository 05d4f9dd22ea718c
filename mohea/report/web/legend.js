// Which colour and tag stand for which job or machine.

import { byId, element, press, shortened, textWidth } from "./dom.js";
import { data, shop } from "./plans.js";

export const groups = {
  job: { names: shop.jobs, tags: shop.jobTags },
  machine: { names: shop.machines, tags: shop.machineTags },
};

const lookRule = ({ fill, edge, ink }, index) => `.look-${index} { --fill: ${fill}; --edge: ${edge}; --label: ${ink} }`;
document.head.append(element("style", "", ...data.looks.map(lookRule)));
export const lookOf = (index) => `look-${index % data.looks.length}`;

const LONG_NAME = 250; // pixels
let listedKind;

/** List the jobs or the machines. The buttons outlive a change of highlight, so that they keep the keyboard's focus. */
export function drawLegend(kind, highlight, onHighlight) {
  const legend = byId("legend");
  const { names, tags } = groups[kind];
  if (kind !== listedKind) {
    listedKind = kind;
    legend.classList.toggle("long", names.length > 15 && names.some((name) => textWidth(name) > LONG_NAME / 2));
    legend.replaceChildren();
    names.forEach((name, index) => {
      const swatch = element("span", `swatch ${lookOf(index)}`, tags[index] === name ? "" : tags[index]);
      const button = element("button", "", swatch, shortened(name, LONG_NAME));
      button.title = name;
      button.onclick = () => onHighlight({ kind, index });
      legend.append(button);
    });
  }
  [...legend.children].forEach((button, index) => press(button, highlight?.kind === kind && highlight.index === index));
}
