// A Vega-Lite specification for a plot. Users' text goes in only as data or as a title, never as a
// field's name or inside an expression.
"use strict";

/**
 * The marks of each style of trace, from the back to the front. `own` ones take their series' dash
 * or shape, and `plain` ones not even its colour.
 * @type {{styles: string[], mark: import("vega-lite/types_unstable/mark.js").MarkDef, own?: boolean, plain?: boolean}[]}
 */
const MARKS = [
  { styles: ["band"], mark: { type: "line", filled: true, opacity: 0.18, strokeWidth: 0 } },
  { styles: ["cloud"], mark: { type: "point", filled: true, size: 14, opacity: 0.4 } },
  {
    styles: ["field"],
    mark: { type: "point", filled: true, size: 40, opacity: 0.45 },
    plain: true,
  },
  {
    styles: ["front", "guide", "quoted-bar"],
    mark: { type: "line", strokeWidth: 1, opacity: 0.5 },
  },
  {
    styles: ["rings"],
    mark: { type: "point", size: 260, strokeWidth: 1, opacity: 0.7 },
    plain: true,
  },
  {
    styles: ["quoted-dots"],
    mark: { type: "point", shape: "diamond", size: 70, strokeWidth: 1.3, opacity: 0.7 },
  },
  { styles: ["target"], mark: { type: "line", strokeWidth: 1, strokeJoin: "round" } },
  {
    styles: ["line", "joined-dots"],
    mark: { type: "line", strokeWidth: 1.6, strokeJoin: "round" },
    own: true,
  },
  { styles: ["reference"], mark: { type: "line", strokeWidth: 1.4 }, own: true },
  { styles: ["bar"], mark: { type: "line", strokeWidth: 2 } },
  { styles: ["clique"], mark: { type: "line", strokeWidth: 4 } },
  {
    styles: ["dots", "joined-dots"],
    mark: { type: "point", filled: true, size: 75, opacity: 1 },
    own: true,
  },
  {
    styles: ["symbols"],
    mark: {
      type: "point",
      shape: "M-1,0H1M0,-1V1",
      size: { expr: "pow(min(9, 0.3 * width / sqrt(datum.count)), 2)" },
      strokeWidth: 1.2,
      opacity: 1,
    },
    plain: true,
  },
  {
    styles: ["off-scale"],
    mark: { type: "point", shape: "triangle-up", size: 90, opacity: 1, clip: false },
  },
  {
    styles: ["stopped"],
    mark: {
      type: "point",
      shape: "cross",
      angle: 45,
      filled: true,
      size: 130,
      opacity: 1,
      clip: false,
    },
  },
];

/**
 * A row for each point. One that is far outside the plot is brought nearer, where it can be drawn.
 * @param {Plot} plot
 * @param {Viewing} viewing
 * @returns {Row[]}
 */
function rowsOf(plot, viewing) {
  if (plot.grid) return tileRows(plot, plot.grid);
  const {
    x: [left, right],
    y: [low, high],
  } = domainsOf(plot, viewing);
  const reach = plot.y.logarithmic ? Infinity : 100 * (high - low);
  const isNear = (/** @type {number | undefined} */ x) =>
    x !== undefined && isWithin(x, left, right);
  return plot.traces.flatMap(({ style, label, series, points }, trace) =>
    points.flatMap(([x, y, note], order) =>
      // Of a long series, only the stretch in view is drawn.
      plot.browsable && ![order - 1, order, order + 1].some((i) => isNear(points[i]?.[0]))
        ? []
        : {
            style,
            label,
            series,
            trace,
            order,
            x: viewing.logSamples ? Math.max(x, plot.sampleLength / 2) : x,
            y: y === null ? null : Math.min(Math.max(y, low - reach), high + reach),
            inside: y !== null && isNear(x) && isWithin(y, low, high),
            note,
            count: points.length,
          },
    ),
  );
}

/**
 * Shades the unscored samples, and marks the known changes.
 * @param {Plot} plot
 * @param {Viewing} viewing
 * @returns {Layer[]}
 */
function timeline(plot, viewing) {
  const [left, right] = domainsOf(plot, viewing).x;
  const rules = plot.rules.filter(({ x }) => x >= left && x <= right);
  const upright = /** @type {const} */ ({ y: { value: 0 }, y2: { value: "height" } });
  // A note is left out where the next line would cross it.
  const gap = (0.55 * (right - left)) / viewing.width;
  const noted = rules.filter(
    ({ x, text }) => !rules.some((next) => next.x > x && next.x - x < 14 * gap * text.length),
  );
  return [
    {
      data: {
        values:
          plot.unscored > Math.max(left, 0)
            ? [{ x: left, end: Math.min(plot.unscored, right) }]
            : [],
      },
      mark: { type: "rect", color: INK, opacity: 0.05 },
      encoding: { x2: { field: "end" }, ...upright },
    },
    {
      data: { values: rules },
      mark: { type: "rule", color: INK, opacity: 0.5, strokeDash: [3, 3] },
      encoding: upright,
    },
    {
      data: { values: noted },
      mark: { type: "text", align: "left", dx: 3, dy: -7, opacity: 0.7 },
      encoding: { y: { value: 0 }, text: { field: "text" } },
    },
  ];
}

/**
 * The names of a diagram, which stand outside its axis.
 * @param {Plot} plot
 * @param {Viewing} viewing
 * @returns {Layer[]}
 */
function diagramLabels(plot, viewing) {
  return [true, false].map((endsThere) => ({
    data: { values: plot.labels.filter((label) => label.endsThere === endsThere) },
    mark: {
      type: "text",
      align: endsThere ? "right" : "left",
      dx: endsThere ? -5 : 5,
      limit: 0.28 * viewing.width,
    },
    encoding: { text: { field: "text" } },
  }));
}

/**
 * A file has no page around it to say which line is which. Vega's own legend cannot show both a
 * dash and a marker, so each key is drawn as a small piece of its series.
 * @param {Plot} plot
 * @param {Viewing} viewing
 * @param {number[]} keyed
 * @param {Record<"color" | "strokeDash" | "shape", object>} looks
 * @returns {Layer[]}
 */
function fileLegend(plot, viewing, keyed, { color, strokeDash, shape }) {
  const ROW = 17;
  const rows = Math.floor(plot.height / ROW);
  const labels = keyed.map((series) => viewing.series[series]?.label ?? "");
  const column = 56 + 1.1 * Math.max(...labels.map(tagWidth));
  const keys = keyed.map((series, i) => ({
    series,
    text: labels[i],
    left: 18 + column * Math.floor(i / rows),
    top: ROW * ((i % rows) + 0.5),
  }));
  const having = (/** @type {(style: string) => boolean} */ test) => ({
    values: keys.filter((key) =>
      plot.traces.some(({ series, style }) => series === key.series && test(style)),
    ),
  });
  const at = (/** @type {number} */ offset) => ({
    value: { expr: `width + datum.left + ${offset}` },
  });
  const y = { value: { expr: "datum.top" } };
  const lines = ["line", "joined-dots", "reference", "target"];
  return [
    {
      data: having((style) => lines.includes(style)),
      mark: { type: "rule", strokeWidth: 1.6 },
      encoding: { x: at(0), x2: at(36), y, color, strokeDash },
    },
    {
      data: having((style) => style === "dots" || style === "joined-dots"),
      mark: { type: "point", filled: true, size: 75, opacity: 1 },
      encoding: { x: at(18), y, color, shape },
    },
    {
      data: { values: keys },
      mark: { type: "text", align: "left" },
      encoding: { x: at(42), y, text: { field: "text" } },
    },
  ];
}

/**
 * @param {Plot} plot without what is hidden
 * @param {Viewing} viewing
 * @returns {Layer[]}
 */
function traceLayers(plot, viewing) {
  const rows = rowsOf(plot, viewing);
  const isPlain = (/** @type {string} */ style) =>
    MARKS.some(({ styles, plain }) => plain && styles.includes(style));
  const keyed = [
    ...new Set(
      plot.traces.flatMap(({ series, style }) => (series < 0 || isPlain(style) ? [] : series)),
    ),
  ].sort((a, b) => a - b);
  const hasLegend =
    viewing.standalone &&
    !plot.square &&
    keyed.length > 0 &&
    plot.y.names.length === 0 &&
    plot.labels.length === 0;
  /**
   * @template T
   * @param {(series: Series) => T} look
   * @param {T} neutral
   */
  const bySeries = (look, neutral) =>
    /** @type {const} */ ({
      field: "series",
      type: "nominal",
      scale: {
        domain: [-1, ...keyed],
        range: [neutral, ...keyed.flatMap((series) => viewing.series[series] ?? []).map(look)],
      },
      legend: null,
    });
  const color = bySeries(({ colour }) => colour, INK);
  const strokeDash = bySeries(({ dash }) => dash, [1, 0]);
  const shape = bySeries((series) => series.shape, "circle");

  /** @type {Layer[]} */
  const layers = MARKS.map(({ styles, mark, own, plain }) => ({
    data: {
      values: rows.filter(
        (row) => styles.includes(row.style) && (mark.clip !== false || row.inside),
      ),
    },
    mark: {
      clip: true,
      aria: false,
      ...mark,
      ...(plot.square && styles.includes("cloud") && { size: 7, opacity: 0.6 }),
      ...(mark.type === "line" && { invalid: "break-paths-filter-domains" }),
    },
    encoding: {
      color: plain ? { value: INK } : color,
      ...(mark.type === "line" && { detail: { field: "trace" }, order: { field: "order" } }),
      ...(own && (mark.type === "line" ? { strokeDash } : { shape })),
    },
  }));
  if (hasLegend) layers.push(...fileLegend(plot, viewing, keyed, { color, strokeDash, shape }));
  return layers;
}

/**
 * @param {Plot} plot without what is hidden
 * @param {Viewing} viewing
 * @returns {Chart}
 */
function plotChart(plot, viewing) {
  const isMatrix = plot.grid && plot.y.names.length === 0;
  return {
    height: isMatrix ? viewing.width - 10 : plot.height,
    params: [
      { name: "xNames", value: plot.x.names },
      { name: "yNames", value: wrappedNames(plot, viewing) },
      { name: "ticks", value: plot.grid?.ticks ?? [] },
    ],
    encoding: positions(plot, viewing),
    layer: plot.grid
      ? gridLayers(plot, plot.grid, viewing)
      : [
          ...timeline(plot, viewing),
          ...traceLayers(plot, viewing),
          ...diagramLabels(plot, viewing),
          tagLayer(plot, viewing),
        ],
  };
}
