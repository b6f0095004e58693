// From a chart's data to a view on the page, or to a file.
"use strict";

/**
 * Vega would fit only the width to its labels, so a square plot leaves them fixed room.
 * @param {Viewing} viewing
 */
function squareSize({ width, standalone }) {
  if (standalone) return { height: width };
  const padding = { left: 54, right: 6, top: 8, bottom: 40 };
  const side = width - padding.left - padding.right;
  return { width: side, height: side, padding, autosize: /** @type {const} */ ("none") };
}

/**
 * @param {HTMLElement} element
 * @param {Plot | Search} data
 * @param {Viewing} viewing
 */
function drawChart(element, data, viewing) {
  const chart =
    data.kind === "plot"
      ? plotChart(shownPart(data, viewing.hidden), viewing)
      : searchChart(data, viewing);
  // Vega warns of a layer that has no data.
  const hasData = (/** @type {Layer} */ { data: own }) =>
    !(own && "values" in own && Array.isArray(own.values) && own.values.length === 0);
  const layer = chart.layer.filter(hasData);
  /** @type {Layer} what keeps the axes when all is hidden */
  const blank = { data: { values: [{ x: 1, y: 1 }] }, mark: { type: "text", text: "" } };
  const subject = data.kind === "plot" && viewing.standalone && data.subject;
  /** @type {typeof import("vega-embed").default} */
  const embed = Reflect.get(window, "vegaEmbed");
  return embed(
    element,
    {
      ...chart,
      width: viewing.width,
      autosize: viewing.standalone ? "pad" : { type: "fit-x", contains: "padding" },
      layer: layer.length > 0 ? layer : [blank],
      ...(viewing.standalone && { background: "white", padding: 10 }),
      ...(data.kind === "plot" && data.square && squareSize(viewing)),
      ...(subject && { title: { text: subject, anchor: "start", fontWeight: 500 } }),
    },
    { config: CHART_CONFIG, renderer: "svg", actions: false },
  );
}

/**
 * Black on white and with its own legend, whatever the page is like.
 * @param {Plot | Search} data
 * @param {Pick<Viewing, "series" | "hidden" | "zoom" | "logSamples">} viewing
 */
async function chartAsSvg(data, viewing) {
  const isSmall = data.kind === "search" || data.square || (data.grid && data.y.names.length === 0);
  const columns = data.kind === "plot" ? data.x.names.length : 0;
  const width = isSmall ? 300 : Math.max(600, 28 * columns);
  const { view, finalize } = await drawChart(document.createElement("div"), data, {
    ...viewing,
    width,
    standalone: true,
  });
  const svg = await view.toSVG();
  finalize();
  // Not every editor knows currentColor. Only tags are searched, to leave users' text alone.
  return svg.replace(/<[^>]*>/g, (tag) => tag.replaceAll(`"${INK}"`, '"#000"'));
}

/** @param {string} svg */
const svgAddress = (svg) => URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));

/** @param {string} svg */
async function pngAddress(svg) {
  const SCALE = 3; // about 300 dots per inch across a page
  const image = Object.assign(new Image(), { src: svgAddress(svg) });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), {
    width: SCALE * image.width,
    height: SCALE * image.height,
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/png");
}

/**
 * For the command `report`, in an empty page. It gives an SVG file, or a PNG file in base 64. For a
 * PDF file it makes the figure the whole of the page, which the command then prints.
 * @param {"svg" | "png" | "pdf"} format
 * @param {Series[]} series
 * @param {Plot} plot
 */
async function figureFile(format, series, plot) {
  const svg = await chartAsSvg(plot, { series, hidden: [], zoom: null, logSamples: false });
  if (format === "svg") return svg;
  if (format === "png") return (await pngAddress(svg)).split(",")[1];
  const figure = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const size = ["width", "height"].map((side) => `${Number(figure.getAttribute(side)) + 1}px`);
  const style = Object.assign(document.createElement("style"), {
    textContent: `@page { size: ${size.join(" ")}; margin: 0 } body { margin: 0 } svg { display: block }`,
  });
  document.title = plot.y.title;
  document.body.replaceChildren(style, figure);
  return "";
}
