// What the keys do in a plot: the arrows go from point to point, + and − zoom, and 0 zooms out.
"use strict";

/**
 * Left and right go along a trace, and up and down to the nearest point of another. Where each
 * trace is one dot, all four go from dot to dot.
 * @param {Row[]} rows those that can be read
 * @param {Row} from
 * @param {string} key
 * @param {number} stride
 */
function nextRow(rows, from, key, stride) {
  const own = rows.filter(({ trace }) => trace === from.trace);
  const forwards = ["ArrowRight", "ArrowDown", "End"].includes(key) ? 1 : -1;
  if (key === "Home" || key === "End") return own.at(forwards > 0 ? -1 : 0);
  if (own.length > 1 && (key === "ArrowLeft" || key === "ArrowRight"))
    return own[Math.min(Math.max(own.indexOf(from) + forwards * stride, 0), own.length - 1)];
  const traces = [...new Set(rows.map(({ trace }) => trace))];
  const next = traces.at((traces.indexOf(from.trace) + forwards) % traces.length);
  return rows
    .filter(({ trace }) => trace === next)
    .reduce((a, b) => (Math.abs(b.x - from.x) < Math.abs(a.x - from.x) ? b : a));
}

/**
 * A range that is so many times as wide, about a value, and within the whole.
 * @param {Domain} now
 * @param {Domain} whole
 * @param {boolean} logarithmic
 * @param {number | null | undefined} centre
 * @param {number} factor
 * @returns {Domain}
 */
function scaledRange(now, whole, logarithmic, centre, factor) {
  const [forth, back] = logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const [low, high, first, last] = [forth(now[0]), forth(now[1]), forth(whole[0]), forth(whole[1])];
  const width = Math.max(factor * (high - low), 1e-7 * (last - first));
  if (width >= 0.999 * (last - first)) return whole;
  const middle = typeof centre === "number" ? forth(centre) : (low + high) / 2;
  const start = Math.min(Math.max(middle - width / 2, first), last - width);
  return [back(start), back(start + width)];
}

/** @param {PlotFigure} figure */
function addKeys(figure) {
  const { element, readout } = figure;
  element.tabIndex = 0;
  element.addEventListener("blur", () => readout.clear());
  element.addEventListener("keydown", (event) => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key.startsWith("Arrow") || key === "Home" || key === "End") {
      const stride = event.shiftKey ? 10 : 1;
      void figure.whenDrawn(() => {
        const { rows } = figure;
        const row = readout.row
          ? nextRow(rows, readout.row, key, stride)
          : rows.at(key === "End" ? -1 : 0);
        if (row) readout.show(figure.view, row);
      });
    } else if (["+", "=", "-", "_"].includes(key)) {
      void figure.zoomBy(key === "+" || key === "=" ? 0.5 : 2);
    } else if (key === "0" || key === "Escape") {
      void figure.update({ zoom: null });
    } else {
      return;
    }
    event.preventDefault();
  });
}
