// Building elements. Strings become text nodes, never markup, which is what keeps users' names harmless.

export const byId = (id) => document.getElementById(id);

export function element(tag, className = "", ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export const press = (button, pressed) => button.setAttribute("aria-pressed", pressed);

export function notify(notice, text) {
  notice.textContent = text;
  notice.hidden = !text;
}

const ruler = document.createElement("canvas").getContext("2d");
const widths = new Map();
ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;

export function textWidth(text, size = 12) {
  if (!widths.has(text)) widths.set(text, ruler.measureText(text).width);
  return (widths.get(text) * size) / 12;
}

export const widest = (texts) => texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);

/** The text within a width. It is cut in the middle, since long names tend to differ at one end. */
export function shortened(text, width) {
  const letters = [...text];
  let cut = text;
  for (let half = Math.min(letters.length >> 1, Math.ceil(width / 6)); half > 0 && textWidth(cut) > width; half--) {
    cut = `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
  }
  return cut;
}

/** The start of a text within a width. */
function beginning(text, width) {
  const letters = [...text];
  let count = Math.min(letters.length, Math.ceil(width / 3));
  const cut = () => (count < letters.length ? `${letters.slice(0, count).join("")}…` : text);
  while (count > 1 && textWidth(cut()) > width) count--;
  return cut();
}

/** Names within a width, and still distinct: cut in the middle, at the end or behind what all share, or else numbered. */
export function distinctNames(names, width) {
  const shared = names.reduce((prefix, name) => prefix.slice(0, [...prefix].findIndex((_, at) => prefix[at] !== name[at]) >>> 0));
  const lead = shared.replace(/[\p{L}\p{N}]*$/u, "");
  const ways = [
    (name) => shortened(name, width),
    (name) => beginning(name, width),
    (name) => (textWidth(name) > width && lead ? beginning(`…${name.slice(lead.length)}`, width) : beginning(name, width)),
    (name, index) => `${index + 1} ${shortened(name, width - textWidth(`${index + 1} `))}`,
  ];
  for (const way of ways) {
    const labels = names.map(way);
    if (new Set(labels).size === names.length) return labels;
  }
  return names;
}
