/* A heading sorts its table: up, then down, then as it was. */
/* global html */
/* exported makeSortable */

const NEXT_ORDER = { none: "ascending", ascending: "descending", descending: "none" };

function sorted(rows, heading, order) {
  const collator = new Intl.Collator(undefined, { numeric: true });
  const text = (row) => row.cells[heading.cellIndex].textContent;
  const number = (row) => parseFloat(text(row).replace("−", "-"));
  const filled = rows.filter(text);
  const compare = filled.some((row) => Number.isNaN(number(row))) || heading.matches(".text")
    ? (a, b) => collator.compare(text(a), text(b))
    : (a, b) => number(a) - number(b);
  filled.sort((a, b) => (order === "ascending" ? compare(a, b) : compare(b, a)));
  return [...filled, ...rows.filter((row) => !text(row))];
}

function makeSortable(table) {
  const headings = [...table.tHead.rows[0].cells];
  const rows = [...table.tBodies[0].rows];
  for (const heading of rows.length > 1 ? headings : []) {
    const button = html("button", { type: "button" }, ...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const order = NEXT_ORDER[heading.getAttribute("aria-sort") || "none"];
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      if (order !== "none") {
        heading.setAttribute("aria-sort", order);
      }
      table.tBodies[0].append(...(order === "none" ? rows : sorted(rows, heading, order)));
    });
  }
}
