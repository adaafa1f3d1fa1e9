// A matrix of shares seen whole. Hovering names a cell, and a click leads to it.

import { h } from "./dom.js";
import { share } from "./spreadsheet.js";

const LEGIBLE = 10; // pixels that a row or a column needs for its name
const MARGIN = 110;

export function heatMap(sheet, goTo) {
  const canvas = h("canvas", { role: "img", ariaLabel: "Heat map of the table" });
  const HINT = "Darker is a larger share of its row. Point at a cell to name it; click to edit it.";
  const readout = h("p.rc-help", {}, HINT);
  const element = h("div.rc-heat", { hidden: true }, h("div", {}, canvas), readout);
  let columns, left, top, width, height;

  const name = (row) => sheet.text(row, sheet.state.columns.find((column) => column.name).at);
  const shareAt = (row, { at }) => share(sheet.text(row, at), sheet.state.sums[row]);

  function draw() {
    const { clientWidth: wide, clientHeight: high } = canvas.parentNode;
    if (!wide || !sheet.state.sums) return;
    const rows = sheet.height();
    columns = sheet.state.columns.filter((column) => !column.name);
    const fits = (room, count) => (room - MARGIN) / count >= LEGIBLE;
    [left, top] = [fits(high, rows) ? MARGIN : 0, fits(wide, columns.length) ? MARGIN : 0];
    [width, height] = [(wide - left) / columns.length, (high - top) / rows];
    Object.assign(canvas, { width: wide * devicePixelRatio, height: high * devicePixelRatio });
    const pen = canvas.getContext("2d");
    const style = getComputedStyle(canvas);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.fillStyle = style.getPropertyValue("--wash");
    pen.fillRect(left, top, wide, high);
    pen.fillStyle = style.getPropertyValue("--blue");
    const gap = Math.min(width, height) > 5 ? 1 : 0;
    for (let row = 0; row < rows; row++) {
      columns.forEach((column, at) => {
        const part = shareAt(row, column);
        pen.globalAlpha = part ? 0.15 + 0.85 * Math.sqrt(part) : 0;
        pen.fillRect(left + at * width, top + row * height, width - gap, height - gap);
      });
    }
    const font = `11px ${style.fontFamily}`;
    Object.assign(pen, { globalAlpha: 1, fillStyle: style.color, font, textBaseline: "middle" });
    const label = (text, x, y) =>
      pen.fillText(text.replace(/^(.{19}).{2,}/su, "$1…"), x, y, MARGIN - 6);
    for (let row = 0; left && row < rows; row++) label(name(row), 0, top + (row + 0.5) * height);
    pen.rotate(-Math.PI / 2);
    if (top) columns.forEach(({ title }, at) => label(title, 4 - top, left + (at + 0.5) * width));
  }

  function cellAt({ offsetX, offsetY }) {
    const row = Math.floor((offsetY - top) / height);
    const column = columns[Math.floor((offsetX - left) / width)];
    return column && row >= 0 && row < sheet.height() ? { row, column } : null;
  }

  canvas.onpointermove = (event) => {
    const { row, column } = cellAt(event) ?? {};
    const value = column && (sheet.text(row, column.at) || "0");
    canvas.title = column ? `${name(row)}, ${column.title}: ${value}` : "";
    readout.textContent = canvas.title || HINT;
  };
  canvas.onclick = (event) => {
    const cell = cellAt(event);
    if (cell) goTo(cell.row, cell.column.at);
  };
  const observer = new ResizeObserver(draw);
  observer.observe(canvas.parentNode);
  return { element, draw, close: () => observer.disconnect() };
}
