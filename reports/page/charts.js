// A Vega-Lite specification for each kind of chart. Users' text goes in only as data or as a
// title, never as a field's name or inside an expression.
"use strict";

/**
 * @typedef {object} Series
 * @property {string} label
 * @property {"ok" | "diverged" | "failed"} status
 * @property {(number | null)[]} errors in decibels, for each bin
 * @property {(number | null)[]} atoms at the end of each bin
 * @property {(number | null)[]} fit on the scatter's grid
 * @property {(number | null)[]} counts at the dataset's dictionary sizes
 * @property {(number | null)[]} spreads at the dataset's checkpoints
 * @property {{side: number, cells: number[]} | null} heatMap
 * @property {{name: string, spacing: string, draws: Draw[]}[]} search for each parameter
 * @property {number | null} score in decibels
 * @property {number | null} nanoseconds
 *
 * @typedef {object} RankingRow
 * @property {string} label
 * @property {number | null} rmse
 * @property {number | null} spread
 * @property {number | null} published
 * @property {number | null} publishedSpread
 *
 * @typedef {object} Dataset
 * @property {string} input
 * @property {string} target
 * @property {string} errorName
 * @property {number[]} edges of the bins
 * @property {number} unscored
 * @property {boolean} freezes
 * @property {number[]} changes
 * @property {number[]} checkpoints
 * @property {number[]} dictionarySizes
 * @property {RankingRow[]} ranking
 * @property {{inputs: number[], targets: number[], grid: number[]} | null} scatter
 * @property {Series[]} series
 *
 * @typedef {{labels: string[], datasets: Dataset[]}} ReportData
 * @typedef {{x: number | string, rmse: number | null, fine: boolean, chosen: boolean}} Draw
 * @typedef {{labels: string[], width: number, narrow: boolean, series: number, axis: number}} Page
 *   where a chart stands, and for some kinds which series and parameter it shows
 * @typedef {Extract<import("vega-lite").TopLevelSpec, {layer: unknown}>} Chart
 * @typedef {Chart["layer"][number]} Layer
 * @typedef {{label: string, x: number, y: number | null}} Point
 */

/** @param {(number | null)[]} values */
const finite = (values) => values.filter((value) => value !== null).filter(Number.isFinite);

/**
 * @param {Page} page
 * @param {{label: string}[]} rows
 */
function scalesFor(page, rows) {
  const domain = [...new Set(rows.map((row) => row.label))];
  const looks = domain.map((label) => lookOf(page.labels, label));
  return {
    colour: { domain, range: looks.map((look) => look.colour) },
    dash: { domain, range: looks.map((look) => look.dash) },
  };
}

/**
 * A scale that just fits its data.
 * @param {boolean} logarithmic
 * @param {number} padding in pixels
 * @returns {{type: "log" | "linear", zero?: boolean, nice: boolean, padding: number}}
 */
const paddedScale = (logarithmic, padding) =>
  logarithmic
    ? { type: "log", nice: false, padding }
    : { type: "linear", zero: false, nice: false, padding };

/**
 * A line for each label, with a legend that singles one out.
 * @param {Page} page
 * @param {Point[]} points
 * @returns {Layer}
 */
function lines(page, points) {
  const scales = scalesFor(page, points);
  /** @type {{title: null, orient: "bottom" | "right", columns: number}} */
  const legend = {
    title: null,
    orient: page.narrow ? "bottom" : "right",
    columns: page.narrow ? 2 : 1,
  };
  return {
    data: { values: points },
    params: [{ name: "chosen", select: { type: "point", fields: ["label"] }, bind: "legend" }],
    mark: { type: "line", strokeWidth: 1.6, clip: true },
    encoding: {
      color: { field: "label", scale: scales.colour, legend },
      strokeDash: { field: "label", scale: scales.dash, legend },
      opacity: { condition: { param: "chosen", value: 1 }, value: 0.12 },
      tooltip: { field: "label" },
    },
  };
}

/**
 * Shades the unscored samples, and marks the known changes.
 * @param {Dataset} dataset
 * @returns {Layer[]}
 */
function timeline(dataset) {
  const marks = dataset.changes.map((x) => ({ x, text: "system changes" }));
  if (dataset.unscored > 0) {
    marks.push({ x: dataset.unscored, text: dataset.freezes ? "frozen and scored" : "scored" });
  }
  return [
    {
      data: { values: dataset.unscored > 0 ? [{ x: 0, end: dataset.unscored }] : [] },
      mark: { type: "rect", color: MUTED, opacity: 0.07 },
      encoding: { x2: { field: "end" }, y: { value: 0 }, y2: { value: "height" } },
    },
    {
      data: { values: marks },
      mark: { type: "rule", color: MUTED, strokeDash: [3, 3] },
      encoding: { y: { value: 0 }, y2: { value: "height" } },
    },
    {
      data: { values: marks },
      mark: { type: "text", align: "left", dx: 3, dy: -7, color: MUTED },
      encoding: { y: { value: 0 }, text: { field: "text" } },
    },
  ];
}

/**
 * @param {Dataset} dataset
 * @returns {NonNullable<Chart["encoding"]>["x"]}
 */
function sampleAxis(dataset) {
  const domain = [0, dataset.edges.at(-1) ?? 1];
  return {
    field: "x",
    type: "quantitative",
    title: "Sample",
    scale: { domain, nice: false },
    axis: { tickCount: 8 },
  };
}

/**
 * @param {Page} page
 * @param {Dataset} dataset
 * @returns {Chart}
 */
function errorChart(page, dataset) {
  const middle = (/** @type {number} */ bin) =>
    ((dataset.edges[bin] ?? 0) + (dataset.edges[bin + 1] ?? 0) - 1) / 2;
  const curves = dataset.series.map(({ label, errors }) =>
    errors.map((y, bin) => ({ label, x: middle(bin), y })),
  );
  // Neither a run that blew up nor an untrained model's first guess may flatten the rest.
  const healthy = dataset.series.filter((series) => series.status === "ok");
  const all = finite(healthy.flatMap((series) => series.errors));
  const later = finite(healthy.flatMap((series) => series.errors.slice(1)));
  const top = Math.min(Math.max(...all), Math.max(...(later.length > 0 ? later : all)) + 10);
  const domain = all.length > 0 ? [Math.min(...all) - 1, top + 1] : [-40, 40];
  const [low = 0, high = 0] = domain;
  const ends = curves
    .filter((_, i) => dataset.series[i]?.status !== "ok")
    .flatMap((curve) => curve.findLast((point) => point.y !== null) ?? curve.slice(0, 1))
    .map((point) => ({ ...point, y: Math.min(Math.max(point.y ?? high, low), high) }));
  return {
    height: 360,
    encoding: {
      x: sampleAxis(dataset),
      y: {
        field: "y",
        type: "quantitative",
        title: dataset.errorName,
        scale: { domain, nice: true },
      },
    },
    layer: [
      ...timeline(dataset),
      lines(page, curves.flat()),
      {
        data: { values: ends },
        mark: { type: "point", shape: "cross", angle: 45, filled: true, size: 120, opacity: 1 },
        encoding: {
          color: { field: "label" },
          tooltip: { field: "label" },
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
function atomChart(page, dataset) {
  const points = dataset.series
    .filter(({ atoms }) => atoms.length > 0)
    .flatMap(({ label, atoms }) =>
      [0, ...atoms].map((y, edge) => ({ label, x: dataset.edges[edge] ?? 0, y })),
    );
  return {
    height: 240,
    encoding: { x: sampleAxis(dataset), y: { field: "y", type: "quantitative", title: "Atoms" } },
    layer: [...timeline(dataset), lines(page, points)],
  };
}

/**
 * @param {Page} page
 * @param {Dataset} dataset
 * @returns {Chart}
 */
function fitChart(page, dataset) {
  const { inputs, targets, grid } = dataset.scatter ?? { inputs: [], targets: [], grid: [] };
  const [low, high] = [Math.min(...targets), Math.max(...targets)];
  const margin = 0.08 * (high - low) || 1;
  const points = dataset.series.flatMap(({ label, fit }) =>
    fit.map((y, i) => ({ label, x: grid[i] ?? 0, y })),
  );
  return {
    height: 360,
    encoding: {
      x: {
        field: "x",
        type: "quantitative",
        title: dataset.input,
        scale: { zero: false, nice: false },
        axis: { tickCount: 8, aria: false },
      },
      y: {
        field: "y",
        type: "quantitative",
        title: dataset.target,
        scale: { domain: [low - margin, high + margin], zero: false },
      },
    },
    layer: [
      {
        data: { values: inputs.map((x, i) => ({ x, y: targets[i] })) },
        mark: { type: "circle", color: MUTED, size: 16, opacity: 0.3 },
      },
      lines(page, points),
    ],
  };
}

/**
 * @param {Page} page
 * @param {Dataset} dataset
 * @returns {Chart}
 */
function rankingChart(page, dataset) {
  const rows = dataset.ranking.filter((row) => row.rmse !== null || row.published !== null);
  const scores = finite(rows.flatMap((row) => [row.rmse, row.published]));
  const least = Math.min(...scores);
  const logarithmic = least > 0 && Math.max(...scores) > 8 * least;
  /**
   * @param {RankingRow} row
   * @param {number | null} x
   * @param {number | null} spread
   * @param {number} shift upwards or downwards, to part two figures on one line
   */
  const dot = (row, x, spread, shift) => {
    if (x === null) return [];
    const low = Math.max(x - (spread ?? 0), logarithmic ? x / 10 : 0);
    const shared = row.rmse !== null && row.published !== null;
    return [{ label: row.label, x, low, high: x + (spread ?? 0), shift: shared ? shift : 0 }];
  };
  const ours = rows.flatMap((row) => dot(row, row.rmse, row.spread, -4));
  const theirs = rows.flatMap((row) => dot(row, row.published, row.publishedSpread, 4));
  const color = { field: "label", scale: scalesFor(page, ours).colour, legend: null };
  const yOffset = { expr: "datum.shift" };
  /** @type {{x: {field: string, type: "quantitative"}, x2: {field: string}}} */
  const bar = { x: { field: "low", type: "quantitative" }, x2: { field: "high" } };
  const tooltip = [
    { field: "label", title: "Algorithm" },
    { field: "x", title: "RMSE", format: ".5~g" },
  ];
  return {
    height: 24 * rows.length,
    encoding: {
      x: {
        field: "x",
        type: "quantitative",
        title: "RMSE",
        scale: paddedScale(logarithmic, 14),
        axis: { tickCount: 8 },
      },
      y: {
        field: "label",
        type: "nominal",
        title: null,
        scale: { domain: rows.map((row) => row.label) },
        axis: {
          grid: true,
          ticks: false,
          domain: false,
          labelPadding: 8,
          labelLimit: page.narrow ? 120 : 280,
        },
      },
    },
    layer: [
      { data: { values: theirs }, mark: { type: "rule", color: MUTED, yOffset }, encoding: bar },
      {
        data: { values: theirs },
        mark: {
          type: "point",
          shape: "diamond",
          stroke: MUTED,
          fill: "white",
          opacity: 1,
          size: 70,
          strokeWidth: 1.4,
          yOffset,
        },
        encoding: { tooltip },
      },
      {
        data: { values: ours },
        mark: { type: "rule", strokeWidth: 2, yOffset },
        encoding: { ...bar, color },
      },
      {
        data: { values: ours },
        mark: { type: "circle", size: 80, opacity: 1, yOffset },
        encoding: { color, tooltip },
      },
    ],
  };
}

/**
 * @param {Page} page
 * @param {Dataset} dataset
 * @returns {Chart}
 */
function costChart(page, dataset) {
  const points = dataset.series
    .filter((series) => series.score !== null)
    .map(({ label, score, nanoseconds }) => ({
      label,
      x: Math.max(nanoseconds ?? 0, 0.1),
      y: score,
    }));
  return {
    height: 300,
    data: { values: points },
    encoding: {
      x: {
        field: "x",
        type: "quantitative",
        title: "Time per step (ns)",
        scale: { type: "log", padding: 30, nice: false },
        axis: { tickCount: 5 },
      },
      y: {
        field: "y",
        type: "quantitative",
        title: dataset.errorName,
        scale: { zero: false, padding: 20 },
      },
    },
    layer: [
      {
        mark: { type: "circle", size: 100, opacity: 1 },
        encoding: {
          color: {
            field: "label",
            scale: scalesFor(page, points).colour,
            legend: {
              title: null,
              symbolType: "circle",
              symbolSize: 100,
              symbolStrokeWidth: 0,
              orient: page.narrow ? "bottom" : "right",
              columns: page.narrow ? 2 : 1,
            },
          },
          tooltip: [
            { field: "label", title: "Algorithm" },
            { field: "y", title: "dB", format: ".2f" },
            { field: "x", title: "ns", format: ",.0f" },
          ],
        },
      },
    ],
  };
}
