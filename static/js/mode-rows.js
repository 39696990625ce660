// Adds rows to a table of modes, and spreads over its cells what is pasted from a spreadsheet.
addEventListener("DOMContentLoaded", () => {
  for (const box of document.querySelectorAll("[data-mode-rows]")) {
    const body = box.querySelector("tbody");
    const tools = box.querySelector(".mode-tools");
    const mostRows = Number(box.dataset.modeRows);

    function addRow() {
      const row = body.rows[0].cloneNode(true);
      const number = body.rows.length + 1;
      const renumbered = (text) => text.replace("-1-", `-${number}-`);
      row.cells[0].id = renumbered(row.cells[0].id);
      row.cells[0].textContent = number;
      for (const input of row.querySelectorAll("input")) {
        input.name = renumbered(input.name);
        input.value = "";
        input.setAttribute("aria-labelledby", renumbered(input.getAttribute("aria-labelledby")));
        input.removeAttribute("aria-invalid");
      }
      return body.appendChild(row);
    }

    tools.hidden = false;
    tools.querySelector("button").addEventListener("click", () => {
      if (body.rows.length < mostRows) addRow().querySelector("input").focus();
    });

    body.addEventListener("paste", (event) => {
      const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
      if (!/[\t\n]/.test(text)) return;
      event.preventDefault();
      const lines = text.split(/\r?\n/).map((line) => line.trimEnd().split("\t"));
      const firstRow = event.target.closest("tr").sectionRowIndex;
      const firstCell = event.target.closest("td").cellIndex;
      const isTooWide = lines.some((cells) => firstCell + cells.length > body.rows[0].cells.length);
      if (isTooWide || firstRow + lines.length > mostRows) {
        tools.querySelector("[role=status]").textContent = box.dataset.tooMany;
        return;
      }
      lines.forEach((cells, down) => {
        const row = body.rows[firstRow + down] ?? addRow();
        cells.forEach((cell, across) => (row.cells[firstCell + across].firstElementChild.value = cell.trim()));
      });
    });
  }
});
