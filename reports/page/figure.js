// One chart on the page, with its controls.
"use strict";

/**
 * @param {HTMLElement} parent
 * @param {string} name
 * @param {() => unknown} action
 */
function addButton(parent, name, action) {
  const button = Object.assign(document.createElement("button"), {
    type: "button",
    textContent: name,
  });
  button.addEventListener("click", action);
  return parent.appendChild(button);
}

class Figure {
  /**
   * @param {HTMLElement} element
   * @param {Plot | Search} data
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
    this.isStarted = false;
    this.queue = Promise.resolve();
    this.tools = Object.assign(document.createElement("div"), { className: "tools" });
    element.after(this.tools);
  }

  /** Draws it for the first time, and gives it its controls. */
  async start() {
    this.isStarted = true;
    await this.update({});
    this.addControls();
  }

  addControls() {
    const { element } = this;
    const name = `${element.dataset.section ?? element.closest("section")?.id}-${element.dataset.chart}`;
    for (const format of ["svg", "png"]) {
      addButton(this.tools, format.toUpperCase(), async () => {
        const svg = await chartAsSvg(this.data, this.viewing);
        const href = format === "svg" ? svgAddress(svg) : await pngAddress(svg);
        Object.assign(document.createElement("a"), { href, download: `${name}.${format}` }).click();
      }).title = "Download this chart";
    }
  }

  /** @param {() => void | Promise<void>} action for after any drawing that is under way */
  whenDrawn(action) {
    return (this.queue = this.queue.then(action));
  }

  /** @param {Partial<Viewing>} change */
  update(change) {
    Object.assign(this.viewing, change);
    return this.whenDrawn(() => this.draw());
  }

  async draw() {
    const { element, viewing } = this;
    // In a part that is folded, it has no width of its own.
    viewing.width = element.clientWidth || viewing.width;
    // The page must not jump while the chart is away.
    element.style.minHeight = `${element.clientHeight}px`;
    this.drawn?.finalize();
    this.drawn = await drawChart(element, this.data, viewing);
    element.style.minHeight = "";
  }

  /** @param {number[]} hidden */
  hide(hidden) {
    if (this.data.kind === "search")
      this.element.style.visibility = hidden.includes(this.data.series) ? "hidden" : "";
  }
}

/** One whose points can be read, and which can be zoomed. */
class PlotFigure extends Figure {
  /**
   * @param {HTMLElement} element
   * @param {Plot} plot
   * @param {Series[]} series
   */
  constructor(element, plot, series) {
    super(element, plot, series);
    this.plot = plot;
    this.canZoom = plot.labels.length === 0 && !plot.grid;
    /** @type {Row[]} those that can be read */
    this.rows = [];
    this.readout = new Readout(element, plot);
    this.reset = addButton(this.tools, "Reset zoom", () => {
      element.focus({ preventScroll: true }); // since the button goes away
      return this.update({ zoom: null });
    });
    this.reset.hidden = true;
    this.showStretch = plot.browsable ? addStretchControls(this) : () => {};
  }

  get view() {
    return /** @type {import("vega").View} */ (this.drawn?.view);
  }

  addControls() {
    addTooltip(this);
    addKeys(this);
    if (this.canZoom)
      addZoom(
        this.element,
        () => this.view,
        (zoom) => void this.update({ zoom }),
      );
    if (this.plot.overSamples) {
      const name = this.plot.sampleLength === 1 ? "Log samples" : "Log time";
      const button = addButton(this.tools, name, () => {
        button.ariaPressed = String(!this.viewing.logSamples);
        return this.update({ logSamples: !this.viewing.logSamples, zoom: null });
      });
      button.ariaPressed = "false";
    }
    super.addControls();
  }

  async draw() {
    const { element, viewing } = this;
    this.readout.clear();
    this.reset.hidden = viewing.zoom === null;
    await super.draw();
    const unread = ["band", "front", "guide", "rings", "bar", "quoted-bar"];
    this.rows = rowsOf(shownPart(this.plot, viewing.hidden), viewing).filter(
      ({ inside, style }) => inside && !unread.includes(style),
    );
    this.showStretch();
    const caption = element.closest("figure")?.querySelector("figcaption")?.textContent ?? "";
    element.setAttribute("role", "application");
    element.setAttribute("aria-label", `${caption} The arrow keys read its points.`);
  }

  /**
   * About the point that is being read, which stays marked.
   * @param {number} factor
   */
  zoomBy(factor) {
    return this.whenDrawn(async () => {
      if (!this.canZoom) return;
      const { viewing, readout } = this;
      const plot = shownPart(this.plot, viewing.hidden);
      const { row } = readout;
      const now = domainsOf(plot, viewing);
      const whole = domainsOf(plot, { ...viewing, zoom: null });
      if (plot.browsable) {
        const places = placesOf(plot);
        const all = /** @type {Domain} */ ([places[0], places.at(-1)]);
        viewing.zoom = stretchOf(plot, scaledRange(now.x, all, false, row?.x, factor));
      } else {
        const x = scaledRange(
          now.x,
          whole.x,
          plot.x.logarithmic || viewing.logSamples,
          row?.x,
          factor,
        );
        // Without a point to go by, the middle of y might hold nothing.
        const keepsY = plot.y.names.length > 0 || (!row && factor < 1);
        const y = keepsY ? now.y : scaledRange(now.y, whole.y, plot.y.logarithmic, row?.y, factor);
        viewing.zoom = x === whole.x && y === whole.y ? null : { x, y };
      }
      await this.draw();
      const same = this.rows.find(
        ({ trace, order }) => trace === row?.trace && order === row.order,
      );
      if (same) readout.show(this.view, same);
    });
  }

  /** @param {number[]} hidden */
  hide(hidden) {
    const before = this.viewing.hidden;
    this.viewing.hidden = hidden;
    const changes = this.plot.traces.some(
      ({ series }) => before.includes(series) !== hidden.includes(series),
    );
    // The rows of an axis of names move, so a zoom would be of others.
    if (changes && this.plot.y.names.length > 0) this.viewing.zoom = null;
    if (changes && this.isStarted) void this.update({});
  }
}
