// A name in any legend hides or shows its series in every chart.
"use strict";

/**
 * A chart of a large field starts with only some series, and its legend with only their names.
 * @param {Figure[]} figures
 */
function connectLegends(figures) {
  const keys = [...document.querySelectorAll("button")].filter(
    (key) => key.dataset.series !== undefined,
  );
  /** @type {Map<number, boolean>} whether the reader wants each series that they have pressed */
  const chosen = new Map();
  /**
   * @param {HTMLButtonElement[]} pressed
   * @param {boolean} isShown
   */
  const choose = (pressed, isShown) => {
    for (const key of pressed) chosen.set(Number(key.dataset.series), isShown);
    for (const key of keys) {
      const choice = chosen.get(Number(key.dataset.series));
      if (choice !== undefined) key.ariaPressed = String(choice);
    }
    for (const figure of figures) {
      const { data, viewing } = figure;
      const isHidden = (/** @type {number} */ series) =>
        !(chosen.get(series) ?? !(data.kind === "plot" && data.hidden.includes(series)));
      void figure.hide([...viewing.series.keys()].filter(isHidden));
    }
  };
  for (const key of keys)
    key.addEventListener("click", () => choose([key], key.ariaPressed !== "true"));

  for (const more of document.querySelectorAll(".legend .more"))
    more.addEventListener("click", () => more.parentElement?.classList.add("whole"));
  for (const all of document.querySelectorAll(".legend .all")) {
    const own = keys.filter((key) => key.parentElement === all.parentElement);
    all.addEventListener("click", () => choose(own, true));
  }
}
