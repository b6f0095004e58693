// How a series looks. A label keeps its colour and dash in every chart and table.
"use strict";

// After Okabe and Ito's palette for colour-blind readers, less its yellow, which is faint on white.
const COLOURS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#332288",
  "#777777",
];
const DASHES = [
  [1, 0],
  [6, 3],
  [2, 2],
  [8, 2, 2, 2],
];
const MUTED = "#5f6975";

/**
 * @param {string[]} labels every label in the report
 * @param {string} label
 * @returns {{colour: string, dash: number[]}}
 */
function lookOf(labels, label) {
  const index = labels.indexOf(label);
  return {
    colour: COLOURS[index % COLOURS.length] ?? MUTED,
    dash: DASHES[Math.floor(index / COLOURS.length) % DASHES.length] ?? [1, 0],
  };
}

/** @type {import("vega-lite").Config} */
const CHART_CONFIG = {
  font: '-apple-system, "Segoe UI", Roboto, "Helvetica Neue", "Liberation Sans", sans-serif',
  background: "white",
  view: { stroke: null },
  axis: {
    labelFontSize: 12,
    titleFontSize: 13,
    titleFontWeight: 500,
    labelColor: "#3c4550",
    titleColor: "#3c4550",
    gridColor: "#eceff2",
    domainColor: "#9aa3ad",
    tickColor: "#9aa3ad",
  },
  legend: {
    labelFontSize: 12,
    labelLimit: 200,
    symbolType: "stroke",
    symbolSize: 500,
    symbolStrokeWidth: 2.5,
  },
};
