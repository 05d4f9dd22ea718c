// What the bars' colours say: an order's "status", or which "job", "family" or "machine" an operation belongs to.

export const COLOURING_TITLES = { status: "Lateness", job: "Order", family: "Family", machine: "Machine" };

/** The colourings that make sense for a shop and a kind of row. The first is the usual one. */
export function colouringsFor({ shop }, rowKind) {
  const byOwner = rowKind === "job" ? "machine" : "job";
  return [shop.hasDue && "status", byOwner, shop.families && "family"].filter(Boolean);
}

export const namesOf = ({ shop }, kind) => ({ job: shop.jobs, machine: shop.machines, family: shop.families })[kind];

/** The CSS class that colours the job, the family or the machine with this index. */
export const styleClass = (scene, index) => `style-${index % scene.barStyles.length}`;

/** The rules of those classes. They have plain colours, as CSS variables are slow to resolve for thousands of bars. */
export function styleRules({ barStyles }) {
  const rules = barStyles.map(
    ({ fill, edge, ink }, index) => `
      :where(.gantt) .style-${index} { background: ${fill}; border-color: ${edge}; color: ${ink} }
      :where(.gantt) .style-${index}:where(.sliver) { background: ${edge} }`,
  );
  return rules.join("");
}

/** "late", "at-risk" or "on-time". */
export function statusClass({ orders }, job) {
  if (orders[job]?.lateness) return "late";
  return orders[job]?.isAtRisk ? "at-risk" : "on-time";
}

function colourClass(plan, operation, colouring) {
  if (colouring !== "status") return styleClass(plan.scene, operation[colouring]);
  return operation.progress?.isDone ? "done" : statusClass(plan, operation.job);
}

/** The classes that all of an operation's bars have. While some operations are picked out, the others are dim. */
export function barClasses(plan, operation, view) {
  const { highlight, showCritical } = view;
  const isHighlighted = highlight !== null && operation[highlight.kind] === highlight.index;
  const classes = ["bar", colourClass(plan, operation, view.colouring)];
  if (showCritical && operation.isCritical) classes.push("critical");
  else if ((showCritical || highlight) && !isHighlighted) classes.push("dim");
  if (operation.time === 0) classes.push("instant");
  if (operation === view.selected) classes.push("selected");
  if (operation === view.lifted) classes.push("lifted");
  if (!operation.progress?.hasStarted) {
    if (operation.progress?.pin) classes.push("pinned");
    if (operation.progress?.hasMoved) classes.push("moved");
    if (view.canMove) classes.push("movable");
  }
  return classes.join(" ");
}
