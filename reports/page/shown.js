// What is left of a plot when the reader hides some of its series.
"use strict";

/**
 * The range that holds these values, with a margin, and within the one that the plot began with.
 * That leaves out what is off the scale, unless nothing else is left.
 * @param {Axis} axis
 * @param {number[]} values
 * @returns {Axis}
 */
function fittedAxis(axis, values) {
  const [forth, back] = axis.logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const places = values.map((value) => forth(value)).filter(Number.isFinite);
  if (places.length === 0) return axis;
  const [first, last] = [forth(axis.domain[0]), forth(axis.domain[1])];
  const least = Math.max(
    places.reduce((a, b) => Math.min(a, b)),
    first,
  );
  const most = Math.min(
    places.reduce((a, b) => Math.max(a, b)),
    last,
  );
  if (least > most) return axis;
  const margin = 0.08 * (most - least || last - first);
  const low = axis.domain[0] === 0 ? 0 : back(Math.max(least - margin, first));
  return { ...axis, domain: [low, back(Math.min(most + margin, last))] };
}

/**
 * On an axis of names, the rows that still have something close up.
 * @param {Plot} plot
 * @param {Trace[]} traces
 * @returns {Plot}
 */
function withRowsClosed(plot, traces) {
  const rowOf = (/** @type {number | null} */ y) => Math.round(y ?? 0);
  const kept = [...plot.y.names.keys()].filter((row) =>
    traces.some(({ points }) => rowOf(points[0]?.[1] ?? null) === row),
  );
  const lost = plot.y.names.length - Math.max(kept.length, 1);
  return {
    ...plot,
    traces: traces.map((trace) => ({
      ...trace,
      points: trace.points.map(([x, y, note]) => [
        x,
        (y ?? 0) - rowOf(y) + kept.indexOf(rowOf(y)),
        note,
      ]),
    })),
    y: {
      ...plot.y,
      names: kept.length > 0 ? kept.map((row) => plot.y.names[row] ?? "") : [""],
      domain: [plot.y.domain[0], plot.y.domain[1] - lost],
    },
    height: Math.round(plot.height * (1 - lost / plot.y.names.length)),
  };
}

/**
 * The front steps from each ring that is left to the next.
 * @param {Trace[]} traces
 * @returns {Trace[]}
 */
function withFrontRedrawn(traces) {
  const rings = traces.flatMap(({ style, points }) => (style === "rings" ? points : []));
  /** @type {Trace["points"]} */
  const steps = rings.flatMap(([x, y], i) => [
    [x, rings[i - 1]?.[1] ?? y],
    [x, y],
  ]);
  return traces.map((trace) => (trace.style === "front" ? { ...trace, points: steps } : trace));
}

/**
 * Nothing of a hidden series stays: no ring, no name, and no room on an axis.
 * @param {Plot} plot
 * @param {number[]} hidden
 * @returns {Plot}
 */
function shownPart(plot, hidden) {
  const isShown = (/** @type {{series: number}} */ { series }) => !hidden.includes(series);
  if (plot.traces.every(isShown)) return plot;
  const traces = withFrontRedrawn(plot.traces.filter(isShown));
  const rest = {
    ...plot,
    traces,
    tags: plot.tags.filter(isShown),
    labels: plot.labels.filter(isShown),
  };
  if (plot.labels.length > 0 || plot.browsable || plot.square) return rest;
  const points = traces.flatMap((trace) => (trace.style === "band" ? [] : trace.points));
  const hasLines = plot.traces.some(({ style }) => style === "line");
  if (!hasLines)
    rest.x = fittedAxis(
      plot.x,
      points.map(([x]) => x),
    );
  if (plot.y.names.length > 0) return withRowsClosed(rest, traces);
  return {
    ...rest,
    y: fittedAxis(
      plot.y,
      points.flatMap(([, y]) => y ?? []),
    ),
  };
}
