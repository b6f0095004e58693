// Sorts a table by the heading that is pressed, and unfolds one that a link leads to.
"use strict";

/**
 * What a row sorts by in one column. Rows with nothing there stay at the end.
 * @param {HTMLTableRowElement} row
 * @param {number} column
 * @returns {number | string | null}
 */
function sortKey(row, column) {
  let end = 0;
  const cell = [...row.cells].find((candidate) => (end += candidate.colSpan) > column);
  if (!cell || cell.colSpan > 1) return null;
  if (cell.dataset.order !== undefined) return Number(cell.dataset.order);
  return cell.classList.contains("number") ? null : cell.textContent || null;
}

/**
 * @param {HTMLTableElement} table
 * @param {HTMLTableCellElement} heading
 */
function sortTable(table, heading) {
  const direction = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of table.querySelectorAll("thead th")) other.ariaSort = null;
  heading.ariaSort = direction > 0 ? "ascending" : "descending";
  const collator = new Intl.Collator("en", { numeric: true });
  const body = table.tBodies[0];
  const rows = [...(body?.rows ?? [])].map((row) => ({
    row,
    key: sortKey(row, heading.cellIndex),
  }));
  rows.sort(({ key: a }, { key: b }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    if (typeof a === "number" && typeof b === "number")
      return direction * (Number(a > b) - Number(a < b));
    return direction * collator.compare(String(a), String(b));
  });
  body?.append(...rows.map(({ row }) => row));
}

for (const table of document.querySelectorAll("table")) {
  for (const heading of [...(table.tHead?.rows ?? [])].at(-1)?.cells ?? []) {
    const button = Object.assign(document.createElement("button"), { type: "button" });
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => sortTable(table, heading));
  }
}

// A link may lead to a part that is folded.
function unfoldLinked() {
  const linked = document.getElementById(location.hash.slice(1));
  for (let part = linked; part; part = part.parentElement) {
    if (part instanceof HTMLDetailsElement) part.open = true;
  }
  linked?.scrollIntoView();
}
addEventListener("hashchange", unfoldLinked);
unfoldLinked();
