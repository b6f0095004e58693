// A heat map, with its key.
"use strict";

/**
 * @param {Plot} plot
 * @param {Grid} grid
 * @returns {Row[]}
 */
function tileRows(plot, { columns, tiles, title }) {
  return tiles.map(([shade, text, note], i) => {
    const [x, y] = [i % columns, Math.floor(i / columns)];
    const place = (
      /** @type {Axis} */ axis,
      /** @type {number} */ at,
      /** @type {string} */ word,
    ) => (axis.names.length === 0 ? `${word} ${at + 1}` : `${axis.title} ${axis.names[at]}`.trim());
    return {
      style: "tile",
      label: `${place(plot.x, x, "column")}, ${place(plot.y, y, "row")}`,
      series: -1,
      trace: y,
      order: x,
      x,
      y,
      inside: true,
      note: shade === null ? note || text : `${title}: ${text || note}`,
    };
  });
}

/**
 * @param {string[]} colours
 * @param {number} shade
 */
function isDarkAt(colours, shade) {
  const light = colours.map((colour) =>
    [0.299, 0.587, 0.114].reduce(
      (sum, weight, i) => sum + weight * parseInt(colour.slice(2 * i, 2 * i + 2), 16),
      0,
    ),
  );
  const place = shade * (colours.length - 1);
  const [below = 0, above = below] = light.slice(Math.floor(place));
  return below + (above - below) * (place % 1) < 128;
}

/**
 * @param {Plot} plot
 * @param {Grid} grid
 * @param {Viewing} viewing
 * @returns {Layer[]}
 */
function gridLayers(plot, { columns, tiles, title, ticks, colours }, viewing) {
  const values = tiles.map(([shade, text, , isMarked], i) => ({
    x: i % columns,
    y: Math.floor(i / columns),
    shade,
    text,
    ink: shade === null ? INK : isDarkAt(colours, shade) ? "#fff" : "#000",
    weight: isMarked ? 800 : 400,
  }));
  const shaded = values
    .filter(({ shade }) => shade !== null)
    .map(({ x, y, shade }) => ({ x: x - 0.5, y: y - 0.5, x2: x + 0.5, y2: y + 0.5, shade }));
  const room = (viewing.width - (viewing.standalone ? 0 : 70)) / columns;
  const longest = Math.max(...tiles.map(([, text]) => text.length));
  const fontSize = Math.min(
    12,
    room / (0.62 * longest),
    plot.height / (tiles.length / columns) - 2,
  );
  return [
    {
      data: { values: shaded },
      mark: { type: "rect", aria: false },
      encoding: {
        x2: { field: "x2" },
        y2: { field: "y2" },
        color: {
          field: "shade",
          type: "quantitative",
          scale: {
            domain: colours.map((_, i) => i / (colours.length - 1)),
            range: colours.map((colour) => `#${colour}`),
            interpolate: "rgb",
          },
          legend: {
            title,
            titleColor: INK,
            titleFontWeight: 500,
            orient: "top",
            gradientLength: Math.min(240, viewing.width - 30),
            gradientThickness: 10,
            values: ticks.map(({ shade }) => shade),
            labelExpr: "pluck(ticks, 'text')[indexof(pluck(ticks, 'shade'), datum.value)]",
          },
        },
      },
    },
    {
      // Where the figures would be too small to read, the reader can still point at a tile.
      data: { values: values.filter(({ text }) => text && fontSize >= 7) },
      mark: {
        type: "text",
        fontSize,
        fontWeight: { expr: "datum.weight" },
        color: { expr: "datum.ink" },
      },
      encoding: { text: { field: "text" } },
    },
  ];
}
