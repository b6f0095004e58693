// The types of the data in a report's page. reports/src/plot.hpp explains their fields.

/**
 * @typedef {{label: string, colour: string, dash: number[], shape: string, parent: number}} Series
 * @typedef {[number, number]} Domain
 * @typedef {{title: string, domain: Domain, logarithmic: boolean, names: string[], time: boolean}} Axis
 *
 * @typedef {object} Trace
 * @property {string} style
 * @property {string} label
 * @property {number} series -1 if it has none
 * @property {[number, number | null, string?][]} points x, y and a note
 *
 * @typedef {object} Plot
 * @property {"plot"} kind
 * @property {Axis} x
 * @property {Axis} y
 * @property {Trace[]} traces
 * @property {boolean} overSamples
 * @property {number} sampleLength along x, which is not 1 where that is in seconds
 * @property {number} unscored
 * @property {{x: number, text: string}[]} rules
 * @property {{x: number, y: number, text: string, endsThere: boolean, series: number}[]} labels
 * @property {number} height
 * @property {{x: number, y: number, text: string, series: number}[]} tags
 * @property {number[]} hidden the series that it starts without
 * @property {boolean} browsable
 * @property {string} subject
 * @property {Grid | null} grid
 * @property {boolean} [square]
 *
 * @typedef {object} Grid
 * @property {number} columns
 * @property {[number | null, string, string, boolean?][]} tiles a shade, a text, a note, and whether it is marked
 * @property {string} title
 * @property {{shade: number, text: string}[]} ticks
 * @property {string[]} colours
 *
 * @typedef {object} Row a point, as it is drawn and read
 * @property {string} style
 * @property {string} label
 * @property {number} series
 * @property {number} trace
 * @property {number} order
 * @property {number} x
 * @property {number | null} y
 * @property {boolean} inside
 * @property {string} [note]
 * @property {number} [count] of the points in its trace
 *
 * @typedef {{x: number | string, score: number | null, fine: boolean, chosen: boolean}} Draw
 * @typedef {{kind: "search", name: string, measure: string, spacing: string, series: number, draws: Draw[]}} Search
 * @typedef {{series: Series[], charts: (Plot | Search)[], isLarge: boolean}} ReportData
 *
 * @typedef {object} Viewing how the reader is looking at one chart
 * @property {Series[]} series
 * @property {number[]} hidden
 * @property {number} width of all of it, or for a file of what is within its axes
 * @property {{x: Domain, y: Domain} | null} zoom
 * @property {boolean} logSamples
 * @property {boolean} standalone for a file, which needs a legend of its own
 *
 * @typedef {Extract<import("vega-lite").TopLevelSpec, {layer: unknown}>} Chart
 * @typedef {Chart["layer"][number]} Layer
 */
