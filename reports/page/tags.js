// Writes names beside the dots of a crowded plot.
"use strict";

const TAG_SIZE = 11;

/** @param {string} text */
function tagWidth(text) {
  const pen = document.createElement("canvas").getContext("2d");
  if (!pen) return TAG_SIZE * text.length;
  pen.font = `${TAG_SIZE}px ${CHART_CONFIG.font}`;
  return pen.measureText(text).width;
}

/**
 * Each name takes the first place about its dot that covers no other dot or name. One that finds
 * none is left to the tooltip, so the plot lists the important ones first.
 * @param {Plot} plot
 * @param {Viewing} viewing
 * @returns {Layer}
 */
function tagLayer(plot, viewing) {
  const domains = domainsOf(plot, viewing);
  // If the axes are any wider than this, the names only stand further apart.
  const width = viewing.width - (viewing.standalone ? 0 : 60);
  /**
   * @param {number} value
   * @param {"x" | "y"} axis
   */
  const share = (value, axis) => {
    const scale = plot[axis].logarithmic ? Math.log : Number;
    const [low, high] = domains[axis];
    return (scale(value) - scale(low)) / (scale(high) - scale(low));
  };
  const dots = plot.tags.map((tag) => ({
    tag,
    x: width * share(tag.x, "x"),
    y: plot.height * (1 - share(tag.y, "y")),
  }));
  const ringed = plot.traces.flatMap(({ style, series }) => (style === "rings" ? series : []));
  const radiusOf = (/** @type {number} */ series) => (ringed.includes(series) ? 9 : 5);
  const taken = dots.map(({ tag, x, y }) => {
    return { x, y, halfWidth: radiusOf(tag.series) - 1, halfHeight: radiusOf(tag.series) - 1 };
  });
  const values = dots.flatMap(({ tag, x, y }) => {
    if (!isWithin(x, 0, width) || !isWithin(y, 0, plot.height)) return [];
    const size = { halfWidth: tagWidth(tag.text) / 2 + 2, halfHeight: 6.5 };
    const aside = size.halfWidth + radiusOf(tag.series);
    // The left comes first, since a front leaves each of its dots to the right.
    const offsets = [0, -9, 9].flatMap((dy) => [-aside, aside].map((dx) => ({ dx, dy })));
    const free = [...offsets, { dx: 0, dy: -16 }, { dx: 0, dy: 16 }].find(
      ({ dx, dy }) =>
        isWithin(x + dx, size.halfWidth, width - size.halfWidth) &&
        isWithin(y + dy, 0, plot.height) &&
        taken.every(
          (box) =>
            Math.abs(box.x - x - dx) > box.halfWidth + size.halfWidth ||
            Math.abs(box.y - y - dy) > box.halfHeight + size.halfHeight,
        ),
    );
    if (!free) return [];
    taken.push({ x: x + free.dx, y: y + free.dy, ...size });
    return [{ ...tag, ...free }];
  });
  return {
    data: { values },
    mark: { type: "text", fontSize: TAG_SIZE, dx: { expr: "datum.dx" }, dy: { expr: "datum.dy" } },
    encoding: { text: { field: "text" } },
  };
}
