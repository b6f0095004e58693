// Writes names beside the dots of a crowded plot.
"use strict";

/**
 * Each name takes the first place about its dot that covers no other dot or name. One that finds
 * none is left to the tooltip, so the plot lists the important ones first.
 * @param {Plot} plot
 * @param {Viewing} viewing
 * @returns {Layer}
 */
function tagLayer(plot, viewing) {
  const domains = domainsOf(plot, viewing);
  const width = viewing.width - 60;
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
  const taken = dots.map(({ x, y }) => ({ x, y, halfWidth: 3, halfHeight: 3 }));
  const values = dots.flatMap(({ tag, x, y }) => {
    const size = { halfWidth: 2.9 * tag.text.length, halfHeight: 6 };
    const aside = size.halfWidth + 10;
    // The left comes first, since a front leaves each of its dots to the right.
    const offsets = [0, -9, 9].flatMap((dy) => [-aside, aside].map((dx) => ({ dx, dy })));
    const free = [...offsets, { dx: 0, dy: -15 }, { dx: 0, dy: 15 }].find(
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
    mark: { type: "text", fontSize: 11, dx: { expr: "datum.dx" }, dy: { expr: "datum.dy" } },
    encoding: { text: { field: "text" } },
  };
}
