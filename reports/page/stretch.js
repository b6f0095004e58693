// Lets the reader choose which stretch of a long series is drawn.
"use strict";

/**
 * The ranges that show the series from one place to another.
 * @param {Plot} plot
 * @param {Domain} x
 * @returns {{x: Domain, y: Domain}}
 */
function stretchOf(plot, x) {
  const values = plot.traces.flatMap(({ points }) =>
    points.flatMap(([at, y]) => (at >= x[0] && at <= x[1] ? (y ?? []) : [])),
  );
  const whole = /** @type {Domain} */ ([-Number.MAX_VALUE, Number.MAX_VALUE]);
  const isFlat = values.every((value) => value === values[0]);
  const first = values[0] ?? 0;
  const room = Math.abs(first) / 10 || 1;
  return {
    x,
    y: isFlat
      ? [first - room, first + room]
      : fittedAxis({ ...plot.y, domain: whole }, values).domain,
  };
}

/** @param {Plot} plot */
const placesOf = (plot) => plot.traces[0]?.points.flatMap(([x, y]) => (y === null ? [] : x)) ?? [];

/**
 * Adds the controls above the chart.
 * @param {PlotFigure} figure
 * @returns {() => void} what sets them to the stretch that it now shows
 */
function addStretchControls(figure) {
  const { plot, element } = figure;
  const places = placesOf(plot);
  const last = places.length - 1;
  const bar = Object.assign(document.createElement("div"), { className: "stretch" });
  element.before(bar);

  // Stretches go by their points, and so pass over what was not kept.
  const showPoints = (/** @type {number} */ from, /** @type {number} */ count) => {
    const start = Math.max(0, Math.min(from, last - count));
    const x = /** @type {Domain} */ ([places[start], places[Math.min(start + count, last)]]);
    return figure.update({ zoom: stretchOf(plot, x) });
  };
  const pointsIn = (/** @type {Domain} */ [low, high]) => {
    const from = places.findIndex((x) => x >= low);
    const start = from < 0 ? last : from;
    return { start, count: Math.max(places.findLastIndex((x) => x <= high) - start, 1) };
  };
  const shown = () => domainsOf(plot, figure.viewing).x;

  const hasHours = places.some((x) => x % 864e5 !== 0);
  const type = plot.x.time ? (hasHours ? "datetime-local" : "date") : "number";
  const fields = ["From", "to"].map((name) => {
    const field = Object.assign(document.createElement("input"), {
      type,
      step: type === "number" ? "any" : "",
    });
    const label = bar.appendChild(document.createElement("label"));
    label.append(`${name} `, field);
    return field;
  });
  for (const field of fields) {
    field.addEventListener("change", () => {
      const [from = NaN, to = NaN] = fields.map(({ valueAsNumber }) => valueAsNumber);
      if (Number.isNaN(from + to)) return;
      // An end that passes the other takes the stretch along.
      const { start, count } = pointsIn([from, to]);
      const length = pointsIn(shown()).count;
      if (from < to) void showPoints(start, count);
      else void showPoints(field === fields[0] ? start : pointsIn([to, to]).start - length, length);
    });
  }
  const move = (/** @type {number} */ direction) => {
    const { start, count } = pointsIn(shown());
    return showPoints(start + direction * count, count);
  };
  addButton(bar, "Earlier", () => move(-1));
  addButton(bar, "Later", () => move(1));
  addButton(bar, "All", () => showPoints(0, last));

  return () => {
    const { start, count } = pointsIn(shown());
    for (const [i, field] of fields.entries()) {
      const place = places[Math.min(start + i * count, last)] ?? NaN;
      // One that is being typed into keeps what it has.
      if (field !== document.activeElement)
        field.valueAsNumber = type === "datetime-local" ? place - (place % 6e4) : place;
    }
  };
}
