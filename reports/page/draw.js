// Draws the charts and gives them their controls, then sets data-state="drawn" on the page's root.
"use strict";

/**
 * @param {ReportData["charts"][number]} data
 * @param {Viewing} viewing
 * @returns {Chart}
 */
function specify(data, viewing) {
  let chart;
  if (data.kind === "plot") chart = plotChart(data, viewing);
  else if (data.kind === "search") chart = searchChart(data, viewing);
  else chart = heatChart(data, viewing);
  // Vega warns of a layer that has no data.
  const hasData = (/** @type {Layer} */ { data: own }) =>
    !(own && "values" in own && Array.isArray(own.values) && own.values.length === 0);
  return {
    ...chart,
    width: viewing.width,
    autosize: viewing.standalone ? "pad" : { type: "fit-x", contains: "padding" },
    layer: chart.layer.filter(hasData),
  };
}

/** One chart on the page. */
class Figure {
  /**
   * @param {HTMLElement} element
   * @param {ReportData["charts"][number]} data
   * @param {Series[]} series
   */
  constructor(element, data, series) {
    this.element = element;
    this.data = data;
    /** @type {Viewing} */
    this.viewing = {
      series,
      hidden: data.kind === "plot" ? data.hidden : [],
      width: 0,
      zoom: null,
      logSamples: false,
      standalone: false,
    };
    /** @type {import("vega-embed").Result | null} */
    this.drawn = null;
    /** @type {ReturnType<typeof rowsOf>} */
    this.rows = [];
    this.queue = Promise.resolve();
    this.tools = Object.assign(document.createElement("div"), { className: "tools" });
    element.after(this.tools);
    this.reset = this.addTool("Reset zoom", () => this.update({ zoom: null }));
    this.reset.hidden = true;
  }

  /**
   * @param {string} name
   * @param {() => unknown} action
   */
  addTool(name, action) {
    const button = Object.assign(document.createElement("button"), {
      type: "button",
      textContent: name,
    });
    button.addEventListener("click", action);
    return this.tools.appendChild(button);
  }

  /** Draws it for the first time, and gives it its controls. */
  async start() {
    await this.update({});
    const { data, element } = this;
    const view = () => /** @type {import("vega").View} */ (this.drawn?.view);
    if (data.kind === "plot") {
      const isShown = (/** @type {Figure["rows"][number]} */ row) =>
        row.inside &&
        !["front", "rings"].includes(row.style) &&
        !this.viewing.hidden.includes(row.series);
      addTooltip(element, () => ({ view: view(), rows: this.rows.filter(isShown) }));
      if (data.labels.length === 0) addZoom(element, view, (zoom) => void this.update({ zoom }));
    }
    if (data.kind === "plot" && data.overSamples) {
      const button = this.addTool("Log samples", () => {
        button.ariaPressed = String(!this.viewing.logSamples);
        return this.update({ logSamples: !this.viewing.logSamples, zoom: null });
      });
      button.ariaPressed = "false";
    }
    const section = element.dataset.section ?? element.closest("section")?.id;
    const name = `${section}-${element.dataset.chart}`;
    for (const format of /** @type {const} */ (["svg", "png"])) {
      this.addTool(format.toUpperCase(), () => {
        const width = data.kind === "plot" ? 600 : 300;
        return downloadChart(
          specify(data, { ...this.viewing, width, standalone: true }),
          name,
          format,
        );
      }).title = "Download this chart";
    }
  }

  /**
   * Draws it again, after any drawing that is under way.
   * @param {Partial<Viewing>} change
   */
  update(change) {
    Object.assign(this.viewing, change);
    return (this.queue = this.queue.then(async () => {
      /** @type {typeof import("vega-embed").default} */
      const embed = Reflect.get(window, "vegaEmbed");
      const { element, data, viewing } = this;
      viewing.width = element.clientWidth;
      this.reset.hidden = viewing.zoom === null;
      if (data.kind === "plot") this.rows = rowsOf(data, viewing);
      // The page must not jump while the chart is away.
      element.style.minHeight = `${element.clientHeight}px`;
      this.drawn?.finalize();
      this.drawn = await embed(element, specify(data, viewing), {
        config: CHART_CONFIG,
        renderer: "svg",
        actions: false,
      });
      element.style.minHeight = "";
    }));
  }

  /** @param {number[]} hidden */
  hide(hidden) {
    this.viewing.hidden = hidden;
    if (this.data.kind === "search")
      this.element.style.visibility = hidden.includes(this.data.series) ? "hidden" : "";
    if (this.data.kind !== "plot") return this.queue;
    return (this.queue = this.queue.then(
      async () => void (await this.drawn?.view.signal("hidden", hidden).runAsync()),
    ));
  }
}

/**
 * @param {Figure[]} figures
 */
function drawWhenSeen(figures) {
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
        observer.unobserve(target);
        void figures.find(({ element }) => element === target)?.start();
      }
    },
    { rootMargin: "400px" },
  );
  for (const { element } of figures) observer.observe(element);
}

async function drawReport() {
  /** @type {ReportData} */
  const report = JSON.parse(document.getElementById("chart-data")?.textContent ?? "");
  document.documentElement.dataset.state = "drawing";
  const figures = [...document.querySelectorAll("div")].flatMap((element) => {
    const data = report.charts[Number(element.dataset.index)];
    return data ? [new Figure(element, data, report.series)] : [];
  });
  connectLegends(figures);
  const atOnce = report.isLarge ? 1 : figures.length;
  drawWhenSeen(figures.slice(atOnce));
  for (const figure of figures.slice(0, atOnce)) {
    await figure.start();
    await new Promise((resume) => setTimeout(resume)); // lets the browser show it
  }
  let waiting = 0;
  addEventListener("resize", () => {
    clearTimeout(waiting);
    waiting = window.setTimeout(() => {
      for (const figure of figures) {
        const width = figure.element.clientWidth;
        if (figure.drawn && width > 0 && width !== figure.viewing.width) void figure.update({});
      }
    }, 150);
  });
  document.documentElement.dataset.state = "drawn";
}

void drawReport();
