// All that is not a series is drawn in the colour of the text around it. So a chart follows dark
// mode and print without being drawn again, and is black in a file of its own.
"use strict";

const INK = "currentColor";

/** @type {import("vega-lite").Config} */
const CHART_CONFIG = {
  font: '-apple-system, "Segoe UI", Roboto, "Helvetica Neue", "Liberation Sans", sans-serif',
  background: "transparent",
  view: { stroke: null },
  text: { color: INK, fontSize: 12 },
  axis: {
    labelFontSize: 12,
    titleFontSize: 13,
    titleFontWeight: 500,
    labelColor: INK,
    titleColor: INK,
    labelOpacity: 0.85,
    gridColor: INK,
    gridOpacity: 0.08,
    domainColor: INK,
    domainOpacity: 0.45,
    tickColor: INK,
    tickOpacity: 0.45,
  },
  legend: { labelFontSize: 12, labelLimit: 400, labelColor: INK },
};
