// Draws the charts that the page asks for, then sets data-state="drawn" on its root.
"use strict";

/** @type {Record<string, (page: Page, dataset: Dataset) => Chart>} */
const CHARTS = {
  ranking: rankingChart,
  errors: errorChart,
  atoms: atomChart,
  fit: fitChart,
  spread: spreadChart,
  heat: heatChart,
  search: searchChart,
  counts: countChart,
  cost: costChart,
};

/**
 * A sample of the series' line, before its name in a table.
 * @param {HTMLElement} cell
 * @param {{colour: string, dash: number[]}} look
 */
function addSwatch(cell, look) {
  /**
   * @param {string} tag
   * @param {Record<string, string>} attributes
   */
  const create = (tag, attributes) => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return element;
  };
  const swatch = create("svg", {
    class: "swatch",
    width: "26",
    height: "4",
    "aria-hidden": "true",
  });
  swatch.append(
    create("path", {
      d: "M0 2H26",
      stroke: look.colour,
      "stroke-width": "3",
      "stroke-dasharray": look.dash.join(" "),
    }),
  );
  cell.prepend(swatch);
}

/**
 * Vega warns of a layer that has no data.
 * @param {Chart} chart
 * @returns {Chart}
 */
function withoutEmptyLayers(chart) {
  const hasData = (/** @type {Layer} */ { data }) =>
    !(data && "values" in data && Array.isArray(data.values) && data.values.length === 0);
  return { ...chart, layer: chart.layer.filter(hasData) };
}

async function drawReport() {
  /** @type {ReportData} */
  const report = JSON.parse(document.getElementById("chart-data")?.textContent ?? "");
  /** @type {typeof import("vega-embed").default} */
  const embed = Reflect.get(window, "vegaEmbed");

  for (const cell of document.querySelectorAll("th")) {
    if (cell.dataset.series !== undefined)
      addSwatch(cell, lookOf(report.labels, cell.dataset.series));
  }
  for (const element of document.querySelectorAll("div")) {
    const dataset = report.datasets[Number(element.closest("section")?.dataset.dataset)];
    const chart = CHARTS[element.dataset.chart ?? ""];
    if (!dataset || !chart) continue;
    const page = {
      labels: report.labels,
      width: element.clientWidth,
      narrow: element.clientWidth < 640,
      series: Number(element.dataset.series),
      axis: Number(element.dataset.axis),
    };
    await embed(
      element,
      {
        width: "container",
        autosize: { type: "fit-x", contains: "padding" },
        ...withoutEmptyLayers(chart(page, dataset)),
      },
      { config: CHART_CONFIG, renderer: "svg", actions: false },
    );
  }
  document.documentElement.dataset.state = "drawn";
}

void drawReport();
