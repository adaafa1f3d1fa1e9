function render({ model, el }) {
  el.innerHTML = `<div data-table="bare" style="height:300px;width:600px"></div>
    <div class="rc-plot" style="height:270px;width:700px"></div>`;
  model.on("msg:custom", async ({ data, layout }, buffers) => {
    if (buffers.length) {
      const [grid, plotly] = buffers.map((code) =>
        URL.createObjectURL(new Blob([code], { type: "text/javascript" })),
      );
      const [{ createGrid, theme }] = await Promise.all([import(grid), import(plotly)]);
      createGrid(el.firstChild, {
        theme,
        rowData: Array.from({ length: 20 }, (_, x) => ({ x, y: "1" })),
        columnDefs: [
          { field: "x", colId: "0" },
          { field: "y", colId: "1", editable: true },
        ],
        onCellValueChanged: ({ data, newValue }) => model.send({ row: data.x, text: newValue }),
      });
    }
    Plotly.react(el.lastChild, data, layout, { displayModeBar: false });
  });
  model.send({});
}

export default { render };
