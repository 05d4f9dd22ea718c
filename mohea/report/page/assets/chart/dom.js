// Building elements. Strings become text nodes, never markup, which is what keeps users' names harmless.

export const byId = (id) => document.getElementById(id);

export function element(tag, className = "", ...children) {
  const created = document.createElement(tag);
  if (className) created.className = className;
  created.append(...children);
  return created;
}

export function setPressed(button, isPressed) {
  button.setAttribute("aria-pressed", isPressed);
}

/** Show a text in an element, or hide the element if the text is empty. */
export function showNotice(notice, text) {
  notice.textContent = text;
  notice.hidden = !text;
}

export function button(text, onClick, label = "") {
  const created = element("button", "", text);
  created.type = "button";
  created.onclick = onClick;
  if (label) created.setAttribute("aria-label", label);
  return created;
}
