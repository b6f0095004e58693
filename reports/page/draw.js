// Draws the charts and gives them their controls, then sets data-state="drawn" on the page's root.
"use strict";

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
    if (!data) return [];
    return data.kind === "plot"
      ? new PlotFigure(element, data, report.series)
      : new Figure(element, data, report.series);
  });
  connectLegends(figures, report.series);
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
