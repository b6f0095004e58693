// What the pointer does over a plot: it shows the nearest point, and zooms to a dragged box.
"use strict";

/**
 * The pointer's place in a view's own pixels.
 * @param {HTMLElement} element
 * @param {import("vega").View} view
 * @param {MouseEvent} event
 * @returns {[number, number]}
 */
function pointerIn(element, view, event) {
  const box = element.getBoundingClientRect();
  const [left, top] = originOf(view);
  return [event.clientX - box.left - left, event.clientY - box.top - top];
}

/**
 * Names the point that is nearest to the pointer. A mark for each point would slow a large page.
 * @param {PlotFigure} figure
 */
function addTooltip(figure) {
  const { element, readout } = figure;
  const show = (/** @type {PointerEvent} */ event) => {
    const view = figure.view;
    const [x, y] = pointerIn(element, view, event);
    const [scaleX, scaleY] = [view.scale("x"), view.scale("y")];
    let nearest = null;
    let least = figure.plot.grid ? 100 : 30;
    for (const row of figure.rows) {
      const distance = Math.hypot(scaleX(row.x) - x, scaleY(row.y) - y);
      if (distance <= least) [nearest, least] = [row, distance];
    }
    if (nearest) readout.show(view, nearest);
    else readout.clear();
  };
  element.addEventListener("pointermove", show);
  element.addEventListener("pointerdown", show);
  element.addEventListener(
    "pointerleave",
    (event) => event.pointerType !== "touch" && readout.clear(),
  );
}

/**
 * A drag that is nearly level zooms x alone, and one that is nearly upright y alone. A double click
 * zooms out.
 * @param {HTMLElement} element
 * @param {() => import("vega").View} currentView
 * @param {(zoom: Viewing["zoom"]) => void} setZoom
 */
function addZoom(element, currentView, setZoom) {
  const LEAST_DRAG = 12;
  const box = Object.assign(document.createElement("div"), { className: "selection" });
  /** @type {PointerEvent | null} */
  let start = null;
  element.classList.add("zoomable");
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    start = event;
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => {
    if (!start) return;
    const frame = element.getBoundingClientRect();
    Object.assign(box.style, {
      left: `${Math.min(start.clientX, event.clientX) - frame.left}px`,
      top: `${Math.min(start.clientY, event.clientY) - frame.top}px`,
      width: `${Math.abs(start.clientX - event.clientX)}px`,
      height: `${Math.abs(start.clientY - event.clientY)}px`,
    });
    element.append(box);
  });
  element.addEventListener("pointercancel", () => {
    start = null;
    box.remove();
  });
  element.addEventListener("pointerup", (event) => {
    box.remove();
    if (!start) return;
    const view = currentView();
    const [from, to] = [pointerIn(element, view, start), pointerIn(element, view, event)];
    start = null;
    const isDragged = (/** @type {0 | 1} */ i) => Math.abs(from[i] - to[i]) >= LEAST_DRAG;
    /**
     * @param {0 | 1} i
     * @returns {Domain}
     */
    const domain = (i) => {
      const scale = view.scale("xy"[i] ?? "");
      const [low, high] = scale.domain().map(Number); // a time scale has dates
      const [a, b] = [scale.invert(from[i]), scale.invert(to[i])];
      const [first, last] = [Math.max(Math.min(a, b), low), Math.min(Math.max(a, b), high)];
      return isDragged(i) && first < last ? [first, last] : [low, high];
    };
    if (isDragged(0) || isDragged(1)) setZoom({ x: domain(0), y: domain(1) });
  });
  element.addEventListener("dblclick", () => setZoom(null));
}
