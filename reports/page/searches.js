// The small charts of a search.
"use strict";

/**
 * The score of each draw against one parameter.
 * @param {Search} search
 * @param {Viewing} viewing
 * @returns {Chart}
 */
function searchChart({ name, measure, spacing, series, draws }, viewing) {
  const colour = viewing.series[series]?.colour;
  // The worst quarter would squash the rest, so it sits on the top edge with the draws that lost.
  const scores = draws.flatMap((draw) => draw.score ?? []).sort((a, b) => a - b);
  const best = scores[0] ?? 0;
  const top =
    Math.max(scores[Math.floor(0.75 * scores.length)] ?? 1, best + 0.001 * Math.abs(best)) || 1;
  const isLogarithmic = spacing === "log" || spacing === "near-one";
  const place = (/** @type {Draw["x"]} */ x) =>
    spacing === "near-one" ? 1 - Number(x) : Number(x);
  // A default may be 0 here, as for no forgetting. It stands to the left of all the others.
  const left = Math.min(1, ...draws.map(({ x }) => place(x)).filter((x) => x > 0)) / 3;
  const values = draws.map(({ x, score, fine, chosen }) => ({
    x: isLogarithmic ? Math.max(place(x), left) : x,
    y: Math.min(score ?? top, top),
    value: x,
    score: score ?? "lost",
    shape: score === null ? "cross" : score > top ? "triangle-up" : "circle",
    colour: fine ? colour : "#9aa3ad",
    chosen,
  }));
  const places = values.map(({ x }) => Number(x));
  const ticks = isLogarithmic && logTicks([Math.min(...places), Math.max(...places)], 4);
  const title = spacing === "near-one" ? `1 − ${name}` : name;
  return {
    height: 150,
    encoding: {
      x:
        spacing === "list"
          ? {
              field: "x",
              type: "nominal",
              title,
              sort: null,
              axis: { labelAngle: 0, labelOverlap: true, labelLimit: 90 },
            }
          : {
              field: "x",
              type: "quantitative",
              title,
              scale:
                spacing === "linear"
                  ? { zero: false, nice: false, padding: 8 }
                  : { type: "log", nice: false, padding: 8 },
              axis: { tickCount: 3, format: "~g", grid: false, ...(ticks && { values: ticks }) },
            },
      y: {
        field: "y",
        type: "quantitative",
        title: measure,
        scale: { domain: [best, top], zero: false, nice: false, padding: 8 },
        axis: { tickCount: 4, format: ".4~g" },
      },
    },
    layer: [
      {
        data: { values },
        mark: { type: "point", filled: true, size: 26, opacity: 0.8 },
        encoding: {
          shape: { field: "shape", scale: null },
          color: { field: "colour", scale: null },
          tooltip: [{ field: "value" }, { field: "score", title: measure }],
        },
      },
      {
        data: { values: values.filter((draw) => draw.chosen) },
        mark: { type: "point", size: 130, color: INK, strokeWidth: 1.3 },
      },
    ],
  };
}
