// Marks one point of a plot, and says what it is.
"use strict";

/**
 * A place on an axis, as a reader would write it.
 * @param {Axis} axis
 * @param {number} value
 * @param {number} digits
 */
function placeText(axis, value, digits) {
  if (!axis.time)
    return `${axis.title} ${value.toLocaleString("en", { maximumSignificantDigits: digits })}`;
  return new Date(value)
    .toISOString()
    .replace("T", " ")
    .replace(/( 00:00)?:00\.000Z|\.000Z|Z/, "");
}

/**
 * Where a view's own pixels start, within its element.
 * @param {import("vega").View} view
 * @returns {[number, number]}
 */
function originOf(view) {
  const [x, y] = view.origin();
  const { left = 0, top = 0 } = /** @type {{left?: number, top?: number}} */ (view.padding());
  return [x + left, y + top];
}

class Readout {
  /**
   * @param {HTMLElement} element the chart's
   * @param {Plot} plot
   */
  constructor(element, plot) {
    this.element = element;
    this.plot = plot;
    /** @type {Row | null} */
    this.row = null;
    const part = (/** @type {string} */ className) =>
      Object.assign(document.createElement("div"), { className });
    this.marker = part("marker");
    this.tip = Object.assign(part("tooltip"), { role: "tooltip" });
    // A screen reader hears only changes to what is already there.
    this.voice = Object.assign(part("unseen"), { ariaLive: "polite" });
    element.before(this.voice);
  }

  /**
   * @param {import("vega").View} view
   * @param {Row} row
   */
  show(view, row) {
    const { element, marker, tip, plot } = this;
    this.row = row;
    const [left, top] = originOf(view);
    const [x, y] = [left + view.scale("x")(row.x), top + view.scale("y")(row.y)];
    const note =
      row.note ??
      `${placeText(plot.x, row.x, 7)}, ${placeText(plot.y, row.y ?? NaN, plot.browsable ? 6 : 4)}`;
    tip.replaceChildren(
      Object.assign(document.createElement("strong"), { textContent: row.label }),
      note,
    );
    this.voice.textContent = document.activeElement === element ? `${row.label}: ${note}` : "";
    element.append(marker, tip);
    Object.assign(marker.style, { left: `${x}px`, top: `${y}px` });
    Object.assign(tip.style, {
      left: `${Math.max(0, Math.min(x + 12, element.clientWidth - tip.offsetWidth))}px`,
      top: `${y + 14}px`,
    });
  }

  clear() {
    this.row = null;
    this.marker.remove();
    this.tip.remove();
  }
}
