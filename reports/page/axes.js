// The ranges, scales and ticks of a plot.
"use strict";

/**
 * The ranges that a plot shows now.
 * @param {Plot} plot
 * @param {Viewing} viewing
 * @returns {{x: Domain, y: Domain}}
 */
function domainsOf(plot, viewing) {
  return (
    viewing.zoom ?? {
      x: viewing.logSamples
        ? [Math.max(plot.sampleLength / 2, plot.x.domain[0]), plot.x.domain[1]]
        : plot.x.domain,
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
 * Within one day, no tick says which it is.
 * @param {string} title
 * @param {Domain} domain
 */
function timeTitle(title, domain) {
  const [first, last] = domain.map((time) => new Date(time).toJSON()?.slice(0, 10));
  return first && first === last ? `${title} (${first})` : title;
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
    title: axis.time ? timeTitle(axis.title, domain) : axis.title || null,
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
      ...(axis.time ? { format: { hours: "%H:%M", minutes: "%H:%M" } } : format && { format }),
    },
  });
}

/** @param {Viewing} viewing */
const nameRoom = (viewing) => (viewing.standalone ? 400 : 0.42 * viewing.width);

/**
 * The names of the y axis. One that would be cut short takes two lines, since names often differ
 * only at their ends.
 * @param {Plot} plot
 * @param {Viewing} viewing
 */
function wrappedNames(plot, viewing) {
  return plot.y.names.map((name) => {
    const space = name.indexOf(" ", name.length / 2 - 3);
    if (6 * name.length < nameRoom(viewing) || space < 0) return [name];
    return [name.slice(0, space), name.slice(space + 1)];
  });
}

/**
 * @param {Plot} plot
 * @param {Viewing} viewing
 * @returns {Chart["encoding"]}
 */
function positions(plot, viewing) {
  const domains = domainsOf(plot, viewing);
  const height = plot.square ? viewing.width : plot.height;
  const x = position(
    "x",
    plot.x,
    domains.x,
    plot.x.logarithmic || viewing.logSamples,
    viewing.width,
  );
  const y = position("y", plot.y, domains.y, plot.y.logarithmic, height);
  if (plot.square) return { x: { ...x, axis: { ...x.axis, tickCount: y.axis.tickCount } }, y };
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
  if (plot.y.names.length === 0 && !plot.grid) return { x, y };
  const named = (/** @type {"x" | "y"} */ letter) => ({
    values: [...plot[letter].names.keys()],
    labelExpr: `${letter}Names[datum.value]`,
    labelLimit: nameRoom(viewing),
    labelPadding: 8,
    ticks: false,
    domain: false,
    grid: !plot.grid,
  });
  const isWrapped = wrappedNames(plot, viewing).some((lines) => lines.length > 1);
  const small = { labelFontSize: 10, labelLineHeight: 10, labelOffset: -4, labelOverlap: false };
  const axis = { ...named("y"), ...(isWrapped && small) };
  const down = { ...y, scale: { ...y.scale, reverse: true }, axis };
  if (!plot.grid) return { x, y: down };
  const isCrowded = plot.x.names.some(
    (name) => 7.5 * name.length * plot.x.names.length > 0.75 * viewing.width,
  );
  const across = { ...named("x"), labelAngle: isCrowded ? -90 : 0, labelFlush: false };
  return { x: { ...x, axis: across }, y: down };
}

/**
 * With room for the rounding of a point that stands on an edge.
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
const isWithin = (value, low, high) => Math.abs(value - (low + high) / 2) <= 0.50001 * (high - low);
