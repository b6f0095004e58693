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
  const [x, y] = view.origin();
  const { left = 0, top = 0 } = /** @type {{left?: number, top?: number}} */ (view.padding());
  return [event.clientX - box.left - x - left, event.clientY - box.top - y - top];
}

/**
 * Names the point that is nearest to the pointer. A mark for each point would slow a large page.
 * @param {HTMLElement} element
 * @param {() => {view: import("vega").View, rows: ReturnType<typeof rowsOf>}} current
 */
function addTooltip(element, current) {
  const tip = Object.assign(document.createElement("div"), {
    className: "tooltip",
    role: "tooltip",
  });
  const show = (/** @type {PointerEvent} */ event) => {
    const { view, rows } = current();
    const [x, y] = pointerIn(element, view, event);
    const [scaleX, scaleY] = [view.scale("x"), view.scale("y")];
    let nearest = null;
    let least = 30;
    for (const row of rows) {
      const distance = Math.hypot(scaleX(row.x) - x, scaleY(row.y) - y);
      if (distance <= least) [nearest, least] = [row, distance];
    }
    if (!nearest) return tip.remove();
    tip.replaceChildren(
      Object.assign(document.createElement("strong"), { textContent: nearest.label }),
      nearest.note,
    );
    document.body.append(tip);
    tip.style.left = `${Math.max(0, Math.min(event.clientX + 12, document.documentElement.clientWidth - tip.offsetWidth - 4))}px`;
    tip.style.top = `${event.clientY + 14}px`;
  };
  element.addEventListener("pointermove", show);
  element.addEventListener("pointerdown", show);
  element.addEventListener(
    "pointerleave",
    (event) => event.pointerType !== "touch" && tip.remove(),
  );
  addEventListener("scroll", () => tip.remove());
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
