// A cell's text as a spreadsheet takes it from the clipboard, and as a shade.

// Text that would be run as a formula gets an apostrophe.
export function quoted(cell) {
  const safe = /^'*[ "]*[=+\-@]/.test(cell) && isNaN(cell) ? `'${cell}` : cell;
  return /["\t\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const line = (cells) => cells.map(quoted).join("\t") + "\n";

// A cell's share of its row's sum, or 0 if it has none.
export function share(cell, sum) {
  const number = parseFloat(cell.replace(",", ".").replace(/\s/g, ""));
  const part = number / (cell.includes("%") ? 100 : 1) / sum;
  return part > 0 && part < 1.001 ? part : 0;
}

export function shade(cell, sum) {
  const part = share(cell, sum);
  return { backgroundColor: part ? `rgba(86, 180, 233, ${0.08 + 0.8 * Math.sqrt(part)})` : "" };
}
