// A name in any legend hides or shows its series in every chart.
"use strict";

/**
 * A chart of a large field starts with only some series, and its legend with only their names.
 * "Draw all" adds the others, to that legend's charts alone, until it is pressed again.
 * @param {Figure[]} figures
 * @param {Series[]} series
 */
function connectLegends(figures, series) {
  /** @type {Map<number, boolean>} whether the reader wants each series that they have pressed */
  const chosen = new Map();
  const keys = [...document.querySelectorAll("button")].filter(
    (key) => key.dataset.series !== undefined,
  );
  /**
   * The points of a sweep go with their algorithm.
   * @param {number} index
   * @param {boolean} isFurther whether its chart starts without it
   * @param {Element | null | undefined} legend
   */
  const isShown = (index, isFurther, legend) =>
    chosen.get(index) ??
    (chosen.get(series[index]?.parent ?? -1) !== false &&
      (!isFurther || legend?.querySelector(".all")?.ariaPressed === "true"));
  const refresh = () => {
    for (const key of keys)
      key.ariaPressed = String(
        isShown(Number(key.dataset.series), key.classList.contains("further"), key.parentElement),
      );
    for (const figure of figures) {
      const { data, element } = figure;
      const further = data.kind === "plot" ? data.hidden : [];
      const legend = element.closest(".plots")?.previousElementSibling;
      figure.hide([...series.keys()].filter((i) => !isShown(i, further.includes(i), legend)));
    }
  };

  for (const key of keys) {
    key.addEventListener("click", () => {
      const index = Number(key.dataset.series);
      const isWanted = key.ariaPressed !== "true";
      // To press it again undoes the choice, which leaves each chart as it began.
      if (!chosen.delete(index)) chosen.set(index, isWanted);
      refresh();
      if (String(isWanted) === key.ariaPressed) return;
      chosen.set(index, isWanted);
      refresh();
    });
  }
  for (const more of document.querySelectorAll(".legend .more")) {
    more.addEventListener("click", () => {
      more.parentElement?.classList.add("whole");
      /** @type {HTMLElement | null} */ (more.nextElementSibling)?.focus();
    });
  }
  for (const all of document.querySelectorAll(".legend .all")) {
    all.addEventListener("click", () => {
      all.ariaPressed = String(all.ariaPressed !== "true");
      all.textContent = all.ariaPressed === "true" ? "Draw fewer" : "Draw all";
      refresh();
    });
  }
}
