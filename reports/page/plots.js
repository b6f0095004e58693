// A Vega-Lite specification for a plot. Users' text goes in only as data or as a title, never as a
// field's name or inside an expression.
"use strict";

/**
 * The marks of each style of trace, from the back to the front. `own` ones take their series' dash
 * or shape.
 * @type {{styles: string[], mark: import("vega-lite/types_unstable/mark.js").MarkDef, own?: boolean}[]}
 */
const MARKS = [
  { styles: ["cloud"], mark: { type: "point", filled: true, size: 14, opacity: 0.4 } },
  { styles: ["field"], mark: { type: "point", filled: true, size: 40, opacity: 0.45 } },
  { styles: ["front", "quoted-bar"], mark: { type: "line", strokeWidth: 1, opacity: 0.5 } },
  { styles: ["rings"], mark: { type: "point", size: 260, strokeWidth: 1, opacity: 0.7 } },
  {
    styles: ["quoted-dots"],
    mark: { type: "point", shape: "diamond", size: 70, strokeWidth: 1.3, opacity: 0.7 },
  },
  { styles: ["faint-line"], mark: { type: "line", strokeWidth: 1, opacity: 0.35 }, own: true },
  {
    styles: ["line", "joined-dots"],
    mark: { type: "line", strokeWidth: 1.6, strokeJoin: "round" },
    own: true,
  },
  { styles: ["bar"], mark: { type: "line", strokeWidth: 2 } },
  { styles: ["clique"], mark: { type: "line", strokeWidth: 4 } },
  {
    styles: ["dots", "joined-dots"],
    mark: { type: "point", filled: true, size: 75, opacity: 1 },
    own: true,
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
 * The ranges that a plot shows now.
 * @param {Plot} plot
 * @param {Viewing} viewing
 * @returns {{x: Domain, y: Domain}}
 */
function domainsOf(plot, viewing) {
  return (
    viewing.zoom ?? {
      x: viewing.logSamples ? [0.5, plot.x.domain[1]] : plot.x.domain,
      y: plot.y.domain,
    }
  );
}

/**
 * Decades, thinned or filled in to give about `count` ticks. Undefined if the range is too narrow.
 * @param {Domain} domain
 * @param {number} count
 */
function logTicks([low, high], count) {
  const decades = Math.log10(high / low);
  if (!(decades >= 0.7 && decades < Infinity)) return undefined;
  const stride = Math.ceil(decades / count);
  const ticks = [];
  for (
    let power = Math.floor(Math.log10(low) / stride) * stride;
    10 ** power <= high;
    power += stride
  ) {
    for (const digit of 2.5 * decades < count ? [1, 2, 5] : [1])
      ticks.push(Number(`${digit}e${power}`));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

/**
 * @param {string} field
 * @param {Axis} axis
 * @param {Domain} domain
 * @param {boolean} logarithmic
 * @param {number} pixels
 */
function position(field, axis, domain, logarithmic, pixels) {
  const tickCount = Math.max(3, Math.round(pixels / (field === "x" ? 90 : 45)));
  const values = logarithmic ? logTicks(domain, tickCount) : undefined;
  const isHuge = Math.max(-domain[0], domain[1]) >= 1e9;
  const format =
    isHuge && !(domain[0] > domain[1] / 2) ? ".2~e" : logarithmic ? ",.6~g" : undefined;
  return /** @type {const} */ ({
    field,
    type: axis.time ? "temporal" : "quantitative",
    title: axis.title || null,
    scale: {
      type: axis.time ? "utc" : logarithmic ? "log" : "linear",
      domain,
      nice: false,
      ...(!logarithmic && !axis.time && { zero: false }),
    },
    axis: {
      tickCount,
      labelOverlap: true,
      aria: false,
      ...(values && { values }),
      ...(format && !axis.time && { format }),
    },
  });
}

/**
 * @param {Plot} plot
 * @param {Viewing} viewing
 * @returns {Chart["encoding"]}
 */
function positions(plot, viewing) {
  const domains = domainsOf(plot, viewing);
  const x = position(
    "x",
    plot.x,
    domains.x,
    plot.x.logarithmic || viewing.logSamples,
    viewing.width,
  );
  const y = position("y", plot.y, domains.y, plot.y.logarithmic, plot.height);
  if (plot.labels.length > 0) {
    const axis = {
      ...x.axis,
      orient: /** @type {const} */ ("top"),
      grid: false,
      tickMinStep: 1,
      format: "d",
    };
    return { x: { ...x, axis }, y: { ...y, axis: null } };
  }
  if (plot.y.names.length === 0) return { x, y };
  const axis = {
    values: [...plot.y.names.keys()],
    labelExpr: "names[datum.value]",
    labelLimit: 0.35 * viewing.width,
    labelPadding: 8,
    ticks: false,
    domain: false,
  };
  return { x, y: { ...y, scale: { ...y.scale, reverse: true }, axis } };
}

/**
 * With room for the rounding of a point that stands on an edge.
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
const isWithin = (value, low, high) => Math.abs(value - (low + high) / 2) <= 0.50001 * (high - low);

/**
 * A row for each point. One that is far outside the plot is brought nearer, where it can be drawn.
 * @param {Plot} plot
 * @param {Viewing} viewing
 */
function rowsOf(plot, viewing) {
  const {
    x: [left, right],
    y: [low, high],
  } = domainsOf(plot, viewing);
  const reach = plot.y.logarithmic ? Infinity : 100 * (high - low);
  const number = (/** @type {number} */ value) =>
    value.toLocaleString("en", { maximumSignificantDigits: 7 });
  return plot.traces.flatMap(({ style, label, series, points }, trace) =>
    points.map(([x, y, note], order) => ({
      style,
      label,
      series,
      trace,
      order,
      x: viewing.logSamples ? Math.max(x, 0.5) : x,
      y: y === null ? null : Math.min(Math.max(y, low - reach), high + reach),
      inside: y !== null && isWithin(x, left, right) && isWithin(y, low, high),
      note:
        note ??
        (y === null
          ? ""
          : `${plot.x.title} ${number(x)}, ${plot.y.title} ${number(Number(y.toPrecision(4)))}`),
    })),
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
 * @param {Plot} plot
 * @param {Viewing} viewing
 * @returns {Chart}
 */
function plotChart(plot, viewing) {
  const rows = rowsOf(plot, viewing);
  const shown = [...new Set(plot.traces.map(({ series }) => series))].filter(
    (series) => series >= 0,
  );
  const keyed = shown.filter((series) => !viewing.hidden.includes(series)).sort((a, b) => a - b);
  const hasLegend = viewing.standalone && plot.y.names.length === 0 && plot.labels.length === 0;
  const hasDots = plot.traces.some(({ style }) => style.endsWith("dots"));
  /** @type {import("vega-lite/types_unstable/legend.js").Legend<never> | null} */
  const legend = hasLegend
    ? {
        title: null,
        values: keyed,
        labelExpr: "labels[datum.value]",
        symbolOpacity: 1,
        ...(!hasDots && { symbolType: "stroke", symbolSize: 900, symbolStrokeWidth: 2 }),
      }
    : null;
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
        domain: [-1, ...viewing.series.keys()],
        range: [neutral, ...viewing.series.map(look)],
      },
      legend,
    });
  const color = bySeries(({ colour }) => colour, INK);
  const strokeDash = bySeries(({ dash }) => dash, [1, 0]);
  const shape = bySeries((series) => series.shape, "circle");
  const transform = [{ filter: "indexof(hidden, datum.series) < 0" }];

  /** @type {Layer[]} */
  const layers = MARKS.map(({ styles, mark, own }) => ({
    data: {
      values: rows.filter(
        (row) => styles.includes(row.style) && (mark.clip !== false || row.inside),
      ),
    },
    transform,
    mark: {
      clip: true,
      aria: false,
      ...mark,
      ...(mark.type === "line" && { invalid: "break-paths-filter-domains" }),
    },
    encoding: {
      color,
      ...(mark.type === "line" && { detail: { field: "trace" }, order: { field: "order" } }),
      ...(own && (mark.type === "line" ? { strokeDash } : { shape })),
    },
  }));
  return {
    height: plot.height,
    params: [
      { name: "hidden", value: viewing.hidden },
      { name: "names", value: plot.y.names },
      { name: "labels", value: viewing.series.map(({ label }) => label) },
    ],
    encoding: positions(plot, viewing),
    layer: [
      ...timeline(plot, viewing),
      ...layers,
      ...diagramLabels(plot, viewing),
      tagLayer(plot, viewing),
    ],
  };
}
