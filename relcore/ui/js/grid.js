// An editable table. Edits go to the kernel as raw text; nothing is parsed here.

import { button, h, same, shortcut } from "./dom.js";
import { line, quoted, shade } from "./spreadsheet.js";

const SPARE_ROWS = 3; // blank rows wait below the last, so that typing can run on

export function grid(app, { table, help, matrix }) {
  const host = h("div.rc-grid", { "data-table": table });
  const naming = h("form.rc-naming", { hidden: true });
  const rows = [];
  let api, started, wanted, shownColumns, shownHeight, shownSums;
  let state = {};
  let faults = new Map();

  const edit = (name, ...values) => app.edit(name, [table, ...values]);
  const headers = () => app.tables[table].headers;
  const narrow = () => innerWidth < 500;
  const wraps = () => matrix || headers().some((header) => header.length > 16);
  const text = (row, column) => app.cell(table, row, column);

  function focused() {
    const cell = api?.getFocusedCell();
    const column = Number(cell?.column.getColId());
    return cell && { row: cell.rowIndex, column: column || 0, inTable: !isNaN(column) };
  }

  const withCell = (use) => () => (focused() ? use(focused()) : app.tell("Click a cell first."));

  const withColumn = (use) =>
    withCell((cell) => (cell.inTable ? use(cell) : app.tell("Click a cell of the column first.")));

  function selectedRows({ row }) {
    const selected = api.getSelectedRows().map((data) => data.row);
    return selected.includes(row) ? selected.sort((a, b) => a - b) : [row];
  }

  function askName(caption, value, use) {
    const input = h("input", { type: "text", value, ariaLabel: caption });
    const close = () => {
      naming.hidden = true;
      focus(focused()?.row ?? 0, focused()?.column ?? 0);
    };
    naming.replaceChildren(caption, input, h("button", {}, "OK"), button("Cancel", close));
    naming.onkeydown = (event) => {
      if (event.key === "Escape") close();
    };
    naming.onsubmit = (event) => {
      event.preventDefault();
      use(input.value);
      close();
    };
    naming.hidden = false;
    input.focus();
    input.select();
  }

  function addRow() {
    const at = Math.min((focused()?.row ?? Infinity) + 1, app.height(table));
    if (at < app.height(table)) edit("insert_row", at);
    focus(at, 0);
  }

  const everyRow = () => Array.from({ length: app.height(table) }, (_, row) => row);
  const lines = (chosen) =>
    chosen.map((row) => line(headers().map((_, at) => text(row, at)))).join("");

  const actions = h(
    "div.rc-actions",
    {},
    button("+ Row", addRow, "Insert a row below the selected one"),
    button(
      "− Row",
      withCell((cell) => edit("remove_rows", selectedRows(cell))),
      "Remove the selected rows; Shift-click selects several",
    ),
    button(
      "+ Column",
      () => askName("New column", "", (name) => edit("add_column", name)),
      matrix ? "Add a name, here and in its own table" : "Add a column of your own",
    ),
    button(
      "− Column",
      withColumn(({ column }) => edit("remove_column", column)),
      "Remove or clear the selected column",
    ),
    button(
      "Rename column",
      withColumn(({ column }) =>
        askName(
          "Column name",
          headers()[column],
          (name) => name === headers()[column] || edit("rename_column", column, name),
        ),
      ),
      "A header may carry a unit, as in mtbf (years)",
    ),
    button(
      "Copy",
      () => app.copy(line(headers()) + lines(everyRow())),
      "Copy the table for a spreadsheet",
    ),
    button("Clear", () => edit("clear"), "Empty this table, and leave the others as they are"),
  );

  // A block is pasted into the table even while a cell is being edited.
  function paste(event) {
    const target = document.activeElement; // Firefox sends the event to the selection instead
    const pasted = event.clipboardData.getData("text/plain");
    const cell = host.contains(target) && focused();
    if (!cell || (target.matches("input") && !/[\t\n]./.test(pasted))) return;
    event.preventDefault();
    event.stopPropagation();
    api.stopEditing(true);
    edit("paste", cell.row, cell.column, pasted);
  }
  addEventListener("paste", paste, true);

  host.addEventListener("keydown", (event) => {
    const cell = focused();
    if (!cell || event.target.matches("input")) return;
    if (shortcut(event) === "c") {
      const chosen = selectedRows(cell);
      app.copy(chosen.length > 1 ? lines(chosen) : quoted(text(cell.row, cell.column)));
    }
  });

  // The selection follows the keyboard, so that the marked row is the one that "− Row" removes.
  function select(event) {
    const node = !event.shiftKey && focused() && api.getRowNode(String(focused().row));
    if (node && !node.isSelected()) node.setSelected(true, true);
  }
  host.addEventListener("keyup", select);
  // The kernel's answer to an edit waits behind whatever the key sets off, so that is one frame.
  host.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    select(event);
  });

  function write(row, column, typed) {
    if (typed === text(row, column)) return false;
    edit("set_cells", [[row, column, typed]]);
    queueMicrotask(showRows);
    return true;
  }

  function columnDefinition(header, at) {
    const { help, numeric, unit } = state.columns[at] ?? {};
    const title = unit && !matrix ? `${header} (${unit})` : header;
    const sample = app.tables[table].columns[at].slice(0, 60);
    const words = title.split(wraps() ? " " : "\n").map((word) => word.length);
    const heading = Math.max(...words, title.length / 1.7);
    const longest = Math.max(
      heading * 1.15,
      ...sample.map((cell) => cell.length),
      numeric === false ? 14 : 5,
    );
    const shaded = ({ data }) => shade(text(data.row, at), state.sums[data.row]);
    return {
      colId: String(at),
      headerName: title,
      headerTooltip: faults.get(`null,${at}`) ?? `${header}: ${help}`,
      headerClass: [
        numeric ? "ag-right-aligned-header" : "",
        faults.has(`null,${at}`) ? "rc-invalid" : "",
      ],
      wrapHeaderText: wraps(),
      initialWidth: Math.min(18 + 7 * longest, at ? 210 : narrow() ? 110 : 190),
      pinned: at === 0 && !numeric ? "left" : null,
      editable: true,
      cellClass: numeric ? "rc-number" : "",
      cellClassRules: { "rc-invalid": ({ data }) => faults.has(`${data.row},${at}`) },
      cellStyle: state.sums && numeric ? shaded : undefined,
      valueGetter: ({ data }) => text(data.row, at),
      valueSetter: ({ data, newValue }) => write(data.row, at, newValue ?? ""),
      tooltip: ({ data, value }) =>
        faults.get(`${data.row},${at}`) ?? (value.length > 24 ? value : null),
    };
  }

  function columnDefinitions() {
    const derived = {
      cellClass: "rc-number rc-derived",
      headerClass: "ag-right-aligned-header",
      suppressNavigable: true,
    };
    const number = {
      colId: "number",
      headerName: "",
      pinned: "left",
      width: app.height(table) > 998 ? 58 : 34,
    };
    const sum = {
      colId: "sum",
      headerName: "sum",
      headerClass: "",
      cellClass: "rc-derived", // to the left, clear of the scroll bar

      pinned: narrow() ? null : "right",
      width: 78,
    };
    return [
      {
        ...derived,
        ...number,
        valueGetter: ({ data }) => (data.row < app.height(table) ? data.row + 1 : ""),
      },
      ...headers().map(columnDefinition),
      ...(state.sums
        ? [{ ...derived, ...sum, valueGetter: ({ data }) => state.sums[data.row] ?? "" }]
        : []),
    ];
  }

  function showRows() {
    const height = app.height(table) + SPARE_ROWS;
    if (height === shownHeight) return;
    while (rows.length < height) rows.push({ row: rows.length });
    api.setGridOption("rowData", rows.slice(0, (shownHeight = height)));
  }

  function refresh() {
    const columns = [
      headers(),
      state.columns,
      app.opening,
      state.faults.filter(([row]) => row === null),
      app.height(table) > 998,
    ];
    if (!same(columns, shownColumns)) {
      const resized = !same(columns.slice(0, 3), shownColumns?.slice(0, 3));
      const sized = (column) =>
        resized && column.initialWidth ? { ...column, width: column.initialWidth } : column;
      api.setGridOption("columnDefs", columnDefinitions().map(sized));
      api.setGridOption("headerHeight", wraps() ? 40 : 26);
      naming.hidden ||= resized; // the column that it was opened for may have moved
      shownColumns = structuredClone(columns);
    }
    showRows();
    // A cell is redrawn if its text changed; a row, if its sum did, since that sets its shades.
    const resummed = api
      .getRenderedNodes()
      .filter(({ data }) => state.sums?.[data.row] !== shownSums?.[data.row]);
    if (resummed.length) api.refreshCells({ rowNodes: resummed, force: true });
    shownSums = state.sums;
    api.refreshCells();
    if (wanted) focus(...wanted);
  }

  async function start() {
    const { createGrid, theme } = await app.libraries.get("grid");
    api = createGrid(host, {
      theme,
      defaultColDef: { sortable: false, suppressMovable: true, cellDataType: false },
      getRowId: ({ data }) => String(data.row),
      rowSelection: {
        mode: "multiRow",
        checkboxes: false,
        headerCheckbox: false,
        enableClickSelection: true,
      },
      stopEditingWhenCellsLoseFocus: true,
      enterNavigatesVerticallyAfterEdit: true,
      animateRows: false,
      rowBuffer: 3,
      suppressRowHoverHighlight: true,
      suppressScrollOnNewData: true,
      suppressHeaderFocus: true,
      tooltipShowDelay: 300,
      tabToNextCell: ({ editing, nextCellPosition }) => (editing && nextCellPosition) || false,
    });
    refresh();
  }

  function focus(row, column) {
    wanted = api && host.offsetParent ? null : [row, column];
    if (wanted) return;
    api.ensureIndexVisible(Math.min(row, shownHeight - 1));
    api.ensureColumnVisible(String(column));
    api.setFocusedCell(Math.min(row, shownHeight - 1), String(column));
  }

  function update(next) {
    if (!next.columns) return;
    state = next;
    faults = new Map(state.faults.map(([row, column, problem]) => [`${row},${column}`, problem]));
    started ??= start();
    if (api && !host.closest("[hidden]")) refresh();
  }

  const element = h("div.rc-editor", {}, h("p.rc-help", {}, help), host, naming, actions);
  return {
    element,
    update,
    focus,
    commit: () => api?.stopEditing(),
    followsTables: true,
    close() {
      removeEventListener("paste", paste, true);
      api?.destroy();
    },
  };
}
