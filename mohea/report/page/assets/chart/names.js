// Measuring text in pixels, and cutting names to a width so that they stay distinct.

const FONT_SIZE = 12;
const NARROWEST_LETTER = 3; // pixels; it caps how many letters are worth trying

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `${FONT_SIZE}px ${getComputedStyle(document.body).fontFamily}`; // which the chart inherits
const measuredWidths = new Map();

export function textWidth(text, fontSize = FONT_SIZE) {
  if (!measuredWidths.has(text)) measuredWidths.set(text, ruler.measureText(text).width);
  return (measuredWidths.get(text) * fontSize) / FONT_SIZE;
}

export const widest = (texts) => texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);

/** A text within a width, keeping both of its ends, since long names tend to differ at one of them. */
function cutInMiddle(text, width) {
  const letters = [...text];
  let keptAtEachEnd = Math.min(Math.floor(letters.length / 2), Math.ceil(width / NARROWEST_LETTER / 2));
  let cut = text;
  while (keptAtEachEnd > 0 && textWidth(cut) > width) {
    cut = `${letters.slice(0, keptAtEachEnd).join("")}…${letters.slice(-keptAtEachEnd).join("")}`;
    keptAtEachEnd--;
  }
  return cut;
}

/** A text within a width, keeping its beginning. */
function cutAtEnd(text, width) {
  const letters = [...text];
  const keeping = (count) => (count < letters.length ? `${letters.slice(0, count).join("")}…` : text);
  let kept = Math.min(letters.length, Math.ceil(width / NARROWEST_LETTER));
  while (kept > 1 && textWidth(keeping(kept)) > width) kept--;
  return keeping(kept);
}

/** The whole words with which all the names begin. */
function sharedWords(names) {
  let prefix = names[0];
  for (const name of names) {
    while (!name.startsWith(prefix)) prefix = prefix.slice(0, -1);
  }
  return prefix.replace(/[\p{L}\p{N}]*$/u, "");
}

/** A label for each name, within a width. It is the first way of cutting them that leaves no two alike. */
export function distinctNames(names, width) {
  const prefix = sharedWords(names);
  const withoutPrefix = (name) => (prefix && textWidth(name) > width ? `…${name.slice(prefix.length)}` : name);
  const numbered = (name, index) => {
    const number = `${index + 1} `;
    return number + cutInMiddle(name, width - textWidth(number));
  };
  const waysToCut = [
    (name) => cutInMiddle(name, width),
    (name) => cutAtEnd(name, width),
    (name) => cutAtEnd(withoutPrefix(name), width),
    numbered,
  ];
  for (const cut of waysToCut) {
    const labels = names.map(cut);
    if (new Set(labels).size === names.length) return labels;
  }
  return names;
}

const withoutBrackets = (name) => name.replace(/\s+[([].*[)\]]$/, "");
const firstWordWithDigit = (name) => name.match(/\S*\d\S*/)?.[0];
const lastNumberOfWord = (name) => firstWordWithDigit(name)?.match(/(\d+)\D*$/)[1];
const lastThreeDigits = (name) => lastNumberOfWord(name)?.slice(-3);
const SHORTEST_FORM = 2; // characters

/** For each name, itself and then those of its shortened forms that no other name has. */
function distinctForms(names, shortenings) {
  const forms = names.map((name) => [name]);
  for (const shorten of shortenings) {
    const shortened = names.map(shorten);
    const uses = new Map();
    for (const form of shortened) uses.set(form, (uses.get(form) ?? 0) + 1);
    for (const [index, form] of shortened.entries()) {
      if (form?.length >= SHORTEST_FORM && uses.get(form) === 1) forms[index].push(form);
    }
  }
  return forms;
}

/** For each job or machine, its name and then ever shorter forms. An order is known by its number: 24143, 143. */
export function shortForms(names, kind) {
  const prefix = sharedWords(names);
  const withoutPrefix = (name) => prefix.includes(" ") && `…${withoutBrackets(name.slice(prefix.length))}`;
  const byNumber = kind === "job" ? [firstWordWithDigit, lastNumberOfWord, lastThreeDigits] : [];
  return distinctForms(names, [withoutBrackets, withoutPrefix, ...byNumber]);
}

/** Some names, each without its brackets if that leaves it distinct: Press brake 1, for Press brake 1 (170 t). */
export const namesWithoutBrackets = (names) => distinctForms(names, [withoutBrackets]).map((forms) => forms.at(-1));
