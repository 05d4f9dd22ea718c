// The Gantt chart that gantt.py describes: its state, and what its controls and its host can do to it.

import { colouringsFor, namesOf, styleRules } from "./colours.js";
import { element } from "./dom.js";
import { momentCell } from "./format.js";
import { Grid } from "./grid.js";
import { Key } from "./key.js";
import { KeyboardControl } from "./keyboard.js";
import { Move } from "./move.js";
import { PointerControl } from "./pointer.js";
import { Toolbar } from "./toolbar.js";
import { operationFacts, Tooltip } from "./tooltip.js";
import { Viewport } from "./viewport.js";

const REST_MILLISECONDS = 150; // a gesture that has rested for so long is painted in full
const HINTS = {
  mouse: "Click a bar to follow its order. Ctrl + wheel zooms.",
  touch: "Tap a bar to follow its order. Pinch to zoom.",
  mouseWithMoves: "Drag a bar to move it, or click it and press Space. Ctrl + wheel zooms.",
  touchWithMoves: "Hold a bar to move it. Pinch to zoom.",
  byKeys: "Arrows move it, Enter drops it, and Esc puts it back.",
  byPointer: "Drop it on a row that is marked green.",
};

export class GanttChart {
  plan = null;
  viewport = new Viewport();
  grid = new Grid();
  tooltip = new Tooltip();
  /** The operation that is being moved, until it is dropped. */
  move = null;
  view = {
    rowKind: "machine",
    colouring: "status",
    highlight: null, // or { kind, index }: the job, the family or the machine that is followed
    showCritical: false,
    selected: undefined, // an operation
    lifted: undefined, // the operation of a move, until the host has answered
    canMove: false,
    isPrinting: false,
  };
  #root;
  #host;
  #toolbar = new Toolbar(this);
  #key = new Key(this);
  #styles = element("style");
  #hint = element("p", "gantt-hint");
  #spoken = element("p", "gantt-spoken");
  #chosenColouring;
  #refusal = "";
  #moveHint = "";
  #droppedMove = null;
  #builtWidth = 0;
  #pendingFrame = 0;
  #pendingSlide = 0;
  #restTimer;

  /** `host` may have `onMove` and `onSelect`, which mount.js describes. */
  constructor(root, host = {}) {
    this.#root = root;
    this.#host = host;
    this.view.canMove = Boolean(host.onMove);
    const { frame } = this.grid;
    frame.tabIndex = 0;
    frame.setAttribute("role", "application");
    frame.setAttribute("aria-label", "Gantt chart. The arrows go from bar to bar, and + and - zoom.");
    this.#spoken.setAttribute("role", "status");
    const [marks, legend] = this.#key.elements;
    const foot = element("div", "gantt-foot", marks, this.#hint);
    root.classList.add("gantt");
    root.replaceChildren(this.#styles, this.#toolbar.element, frame, this.#toolbar.slider, foot, legend, this.#spoken);

    new PointerControl(this);
    new KeyboardControl(this);
    frame.addEventListener("scroll", () => this.grid.paintRows(this.viewport, this.view));
    addEventListener("beforeprint", () => this.#setPrinting(true));
    addEventListener("afterprint", () => this.#setPrinting(false));
    // In the next frame, since building may itself change the size that is observed.
    const fitToWidth = () => this.plan && frame.clientWidth !== this.#builtWidth && this.rebuild();
    new ResizeObserver(() => requestAnimationFrame(fitToWidth)).observe(frame);
  }

  // What the host calls

  /** Draw a plan. What was in view, selected or followed stays so, as far as the new plan has it. */
  show(plan) {
    const { view } = this;
    const selected = view.selected && this.#namesOf(view.selected);
    const { kind, index } = view.highlight ?? {};
    const followed = kind && namesOf(this.plan.scene, kind)[index];
    this.plan = plan;
    view.selected = this.#operationNamed(selected);
    view.highlight = this.#highlightNamed(kind, followed);
    if (view.rowKind === "resource" && !plan.scene.resources) view.rowKind = "machine";
    this.#styles.textContent ||= styleRules(plan.scene);
    this.#refusal = "";
    this.viewport.setPlan(plan);
    this.rebuild();
  }

  /** Select the operation with a `job` and an `operation` of these names, or none. */
  select(names) {
    const operation = this.#operationNamed(names);
    if (operation) this.#reveal(operation, this.grid.trackOf(operation));
    this.changeView({ selected: operation });
  }

  /** Pick out the order of this name, or none, and bring what is left of it into view. */
  follow(name) {
    const highlight = this.#highlightNamed("job", name);
    if (highlight) {
      const all = this.plan.operations.filter((operation) => operation.job === highlight.index);
      const toDo = all.filter((operation) => !operation.progress?.isDone);
      const shown = toDo.length ? toDo : all;
      const start = Math.min(...shown.map((operation) => operation.start));
      this.viewport.revealWhole(start, Math.max(...shown.map((operation) => operation.end)));
      const track = this.grid.trackOf(shown[0]);
      if (track) this.grid.revealTrack(track);
    }
    this.changeView({ highlight });
  }

  /** Show one day, given as 2027-01-06. */
  showDay(day) {
    this.changeViewport((viewport) => viewport.showDay(Date.parse(day) / 1000));
  }

  /** Lay the chart out for its width, and paint it at once. */
  rebuild() {
    const { view, grid, plan } = this;
    this.cancelMove();
    this.#droppedMove = null;
    const colourings = colouringsFor(plan.scene, view.rowKind);
    view.colouring = colourings.includes(this.#chosenColouring) ? this.#chosenColouring : colourings[0];
    this.tooltip.hide();
    this.viewport.width = Math.max(grid.build(plan, view.rowKind, this.viewport.axis), 1);
    this.#builtWidth = grid.frame.clientWidth;
    this.#root.style.setProperty("--names", `${grid.ruler.parentNode.previousSibling.offsetWidth}px`);
    this.#root.style.setProperty("--tracks", `${this.viewport.width}px`);
    this.#toolbar.build();
    this.#key.build();
    this.#key.update();
    this.#paint();
  }

  // Looking

  showRows(rowKind) {
    this.view.rowKind = rowKind;
    this.rebuild();
  }

  colourBy(colouring) {
    this.#chosenColouring = colouring;
    this.rebuild();
  }

  changeView(changes) {
    Object.assign(this.view, changes);
    this.#key.update();
    this.repaint();
  }

  changeViewport(change) {
    change(this.viewport);
    this.tooltip.hide();
    this.repaint();
  }

  /** The same, for one of the many small changes that make a gesture. */
  slideViewport(change) {
    change(this.viewport);
    this.tooltip.hide();
    this.followGesture();
  }

  /** Keep up with a gesture in the next frame, without painting the bars anew. */
  followGesture() {
    this.#root.classList.add("sliding");
    this.#pendingSlide ||= requestAnimationFrame(() => {
      this.#pendingSlide = 0;
      this.grid.slide(this.viewport, this.view);
      this.#toolbar.update();
      this.#paintMove();
      clearTimeout(this.#restTimer);
      this.#restTimer = setTimeout(() => this.repaint(), REST_MILLISECONDS);
    });
  }

  /** Zoom about the selected bar or about now, if one is in view. Otherwise the left edge stays. */
  zoom(factor) {
    const { viewport } = this;
    const moments = [this.view.selected?.start, this.plan.scene.now].filter(Number.isFinite);
    const pixels = moments.map((moment) => viewport.pixelOf(moment));
    const anchor = pixels.find((pixel) => pixel >= 0 && pixel <= viewport.width) ?? 0;
    this.changeViewport(() => viewport.zoom(factor, anchor));
  }

  toggleHighlight(wanted) {
    const { highlight } = this.view;
    const isCurrent = highlight?.kind === wanted.kind && highlight.index === wanted.index;
    this.changeView({ highlight: isCurrent ? null : wanted });
  }

  /** The user has chosen an operation, or none. A pointer that did so gets its details, as a tap has no hover. */
  choose(operation, pointer) {
    this.#refusal = "";
    this.changeView({ selected: operation, highlight: operation ? { kind: "job", index: operation.job } : null });
    this.describe(pointer && operation, pointer);
    this.#host.onSelect?.(operation ? this.#reportOf(operation) : null);
  }

  /** An arrow key has led to an operation on a track. */
  goTo(operation, track) {
    this.#reveal(operation, track);
    this.view.selected = operation;
    this.#paint();
    const box = track.barOf(operation)?.getBoundingClientRect();
    this.describe(box && operation, { clientX: box?.left, clientY: box?.bottom });
    const facts = [...operationFacts(this.plan, operation)].map((fact) => fact.join(": "));
    this.announce([this.#namesOf(operation).job, ...facts].join(". "));
  }

  /** Show an operation's details at a point of the window, or hide them. */
  describe(operation, point) {
    if (operation) this.tooltip.show(this.#namesOf(operation).job, operationFacts(this.plan, operation), point);
    else this.tooltip.hide();
  }

  /** Say something to those who use a screen reader. */
  announce(text) {
    this.#spoken.textContent = text;
  }

  // Moving

  canMove(operation) {
    return Boolean(this.view.canMove && operation && !operation.progress?.hasStarted && !this.view.lifted);
  }

  explainIfFixed(operation) {
    if (!this.view.canMove || !operation?.progress?.hasStarted) return;
    const names = this.#namesOf(operation);
    this.#refuse(`Operation ${names.operation} of ${names.job} has started, so it cannot be moved.`);
  }

  /** Pick an operation up, "byKeys" or "byPointer". */
  beginMove(operation, means) {
    if (!this.grid.trackOf(operation)) return; // it needs no resource, so it is on none of their rows
    this.#refusal = "";
    this.move = new Move(this, operation);
    this.#moveHint = HINTS[means];
    this.announce(`Picked up. ${this.#moveHint}`);
    this.changeView({ lifted: operation, highlight: null });
  }

  cancelMove() {
    if (!this.move) return;
    this.move.remove();
    this.move = null;
    this.tooltip.hide();
    this.changeView({ lifted: undefined });
  }

  async dropMove() {
    const { move } = this;
    if (!move) return;
    if (move.refusal || move.isAtHome) {
      this.#refuse(move.refusal);
      this.cancelMove();
      return;
    }
    move.release();
    this.move = null;
    this.#droppedMove = move;
    this.tooltip.hide();
    this.changeView({ selected: move.operation });
    try {
      await this.#host.onMove(move.wish);
    } finally {
      move.remove();
      this.#droppedMove = null;
      this.changeView({ lifted: undefined });
    }
  }

  // Painting

  /** Paint in the next frame, so that no gesture can queue up work. */
  repaint() {
    this.#pendingFrame ||= requestAnimationFrame(() => this.#paint());
  }

  #paint() {
    cancelAnimationFrame(this.#pendingFrame);
    this.#pendingFrame = 0;
    if (!this.plan) return;
    this.#root.classList.toggle("sliding", Boolean(this.#pendingSlide));
    this.grid.paint(this.viewport, this.view);
    this.#toolbar.update();
    this.#hint.textContent = this.#hintText();
    this.#hint.classList.toggle("refusal", Boolean(this.#refusal));
    this.#paintMove();
  }

  #paintMove() {
    this.#droppedMove?.paint();
    if (this.move) {
      const box = this.move.paint();
      this.tooltip.show(this.move.refusal || this.move.placeText, [], { clientX: box.left, clientY: box.bottom });
    }
  }

  #hintText() {
    if (this.#refusal) return this.#refusal;
    if (this.move) return this.#moveHint;
    if (this.view.showCritical) {
      const { operations } = this.plan;
      const critical = operations.filter((operation) => operation.isCritical);
      return `Critical: ${critical.length} of ${operations.length} operations. A delay to any delays the finish.`;
    }
    const pointer = matchMedia("(pointer: coarse)").matches ? "touch" : "mouse";
    return HINTS[this.view.canMove ? `${pointer}WithMoves` : pointer];
  }

  #refuse(reason) {
    this.#refusal = reason;
    this.announce(reason);
    this.repaint();
  }

  #setPrinting(isPrinting) {
    this.view.isPrinting = isPrinting;
    this.#root.classList.toggle("printing", isPrinting);
    if (this.plan) this.rebuild();
  }

  #reveal(operation, track) {
    this.viewport.reveal(operation.start, operation.end);
    if (track) this.grid.revealTrack(track);
  }

  // Names, which are what two plans and the host have in common

  #namesOf({ job, label }) {
    return { job: this.plan.scene.shop.jobs[job], operation: label };
  }

  #operationNamed(names) {
    const job = this.plan.scene.shop.jobs.indexOf(names?.job);
    return this.plan.operations.find((operation) => operation.job === job && operation.label === names.operation);
  }

  #highlightNamed(kind, name) {
    const index = namesOf(this.plan.scene, kind)?.indexOf(name) ?? -1;
    return index < 0 ? null : { kind, index };
  }

  #reportOf(operation) {
    const { shop, clock } = this.plan.scene;
    const { status = "", pin = "", hasStarted = false } = operation.progress ?? {};
    const [start, end] = [operation.start, operation.end].map((ticks) => momentCell(clock, ticks));
    return {
      ...this.#namesOf(operation),
      machine: shop.machines[operation.machine],
      start,
      end,
      status,
      pin,
      hasStarted,
    };
  }
}
