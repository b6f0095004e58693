// The charts that explain a result: searches, decorrelation, and counts against dictionary size.
"use strict";

/**
 * The score of each draw against one parameter.
 * @param {Page} page
 * @param {Dataset} dataset
 * @returns {Chart}
 */
function searchChart(page, dataset) {
  const series = dataset.series[page.series];
  const { name, spacing, draws } = series?.search[page.axis] ?? {
    name: "",
    spacing: "list",
    draws: [],
  };
  const colour = lookOf(page.labels, series?.label ?? "").colour;
  // The worst quarter would squash the rest, so it sits on the top edge with the draws that lost.
  const scores = finite(draws.map((draw) => draw.rmse)).sort((a, b) => a - b);
  const best = scores[0] ?? 0;
  const top = Math.max(scores[Math.floor(0.75 * scores.length)] ?? 1, 1.001 * best) || 1;
  const values = draws.map(({ x, rmse, fine, chosen }) => ({
    x: spacing === "near-one" ? 1 - Number(x) : x,
    y: Math.min(rmse ?? top, top),
    value: x,
    rmse: rmse ?? "lost",
    shape: rmse === null ? "cross" : rmse > top ? "triangle-up" : "circle",
    colour: fine ? colour : "#9aa3ad",
    chosen,
  }));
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
              scale: paddedScale(spacing !== "linear", 8),
              axis: { tickCount: 3, format: "~g", grid: false },
            },
      y: {
        field: "y",
        type: "quantitative",
        title: page.axis === 0 ? "RMSE" : null,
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
          tooltip: [{ field: "value" }, { field: "rmse", title: "RMSE" }],
        },
      },
      {
        data: { values: values.filter((draw) => draw.chosen) },
        mark: { type: "point", size: 130, color: "black", strokeWidth: 1.3 },
      },
    ],
  };
}

/**
 * @param {Page} page
 * @param {Dataset} dataset
 * @returns {Chart}
 */
function spreadChart(page, dataset) {
  const points = dataset.series.flatMap(({ label, spreads }) =>
    spreads.map((y, i) => ({ label, x: dataset.checkpoints[i] ?? 0, y })),
  );
  return {
    height: 340,
    encoding: {
      x: sampleAxis(dataset),
      y: {
        field: "y",
        type: "quantitative",
        title: "Eigenvalue spread",
        scale: { type: "log" },
        axis: { format: ".0e", tickCount: 8 },
      },
    },
    layer: [lines(page, points)],
  };
}

/**
 * @param {Page} page
 * @param {Dataset} dataset
 * @returns {Chart}
 */
function heatChart(page, dataset) {
  const { side, cells } = dataset.series[page.series]?.heatMap ?? { side: 1, cells: [] };
  // Most entries are far below the largest, so the colour follows their square root.
  const values = cells.map((entry, i) => ({
    row: Math.floor(i / side),
    column: i % side,
    entry,
    shade: Math.sign(entry) * Math.sqrt(Math.abs(entry)),
  }));
  return {
    height: page.width - 10,
    layer: [
      {
        data: { values },
        mark: { type: "rect", aria: false },
        encoding: {
          x: { field: "column", type: "ordinal", axis: null },
          y: { field: "row", type: "ordinal", axis: null },
          color: {
            field: "shade",
            type: "quantitative",
            scale: {
              domain: [-1, 0, 1],
              range: ["#b2450a", "#f7f7f7", "#08306b"],
              interpolate: "lab",
            },
            legend: null,
          },
          tooltip: { field: "entry", format: ".2~g" },
        },
      },
    ],
  };
}

/**
 * @param {Page} page
 * @param {Dataset} dataset
 * @returns {Chart}
 */
function countChart(page, dataset) {
  const largest = Math.max(100, ...finite(dataset.series.flatMap((series) => series.atoms)));
  const end = dataset.dictionarySizes.find((size) => size >= largest) ?? largest;
  const points = dataset.series
    .flatMap(({ label, counts }) =>
      counts.map((y, i) => ({ label, x: dataset.dictionarySizes[i] ?? 0, y })),
    )
    .filter(({ x, y }) => x <= end && y !== null && y > 0);
  return {
    height: 320,
    encoding: {
      x: { field: "x", type: "quantitative", title: "Dictionary size, r", axis: { tickCount: 8 } },
      y: {
        field: "y",
        type: "quantitative",
        title: "Multiplications per step",
        scale: { type: "log" },
        axis: { tickCount: 5 },
      },
    },
    layer: [lines(page, points)],
  };
}
