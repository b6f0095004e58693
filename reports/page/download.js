// Saves a chart as a file: black on white, whatever the page's colours are.
"use strict";

/**
 * @param {Chart} chart
 * @param {string} name without an extension
 * @param {"svg" | "png"} format
 */
async function downloadChart(chart, name, format) {
  /** @type {typeof import("vega-embed").default} */
  const embed = Reflect.get(window, "vegaEmbed");
  const { view, finalize } = await embed(
    document.createElement("div"),
    { ...chart, background: "white", padding: 10 },
    { config: CHART_CONFIG, renderer: "svg", actions: false },
  );
  // Not every editor knows currentColor. Only tags are searched, to leave users' text alone.
  const svg = (await view.toSVG()).replace(/<[^>]*>/g, (tag) =>
    tag.replaceAll(`"${INK}"`, '"#000"'),
  );
  finalize();
  let address = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  if (format === "png") {
    const SCALE = 3; // about 300 dots per inch across a page
    const image = Object.assign(new Image(), { src: address });
    await image.decode();
    const canvas = Object.assign(document.createElement("canvas"), {
      width: SCALE * image.width,
      height: SCALE * image.height,
    });
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    address = canvas.toDataURL("image/png");
  }
  Object.assign(document.createElement("a"), {
    href: address,
    download: `${name}.${format}`,
  }).click();
}
