// A cell's text as a spreadsheet takes it from the clipboard, and as a shade.

// Text that would be run as a formula gets an apostrophe.
export function quoted(cell) {
  const safe = /^'*[ "]*[=+\-@]/.test(cell) && isNaN(cell) ? `'${cell}` : cell;
  return /["\t\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const line = (cells) => cells.map(quoted).join("\t") + "\n";

export function shade(cell, sum) {
  const number = parseFloat(cell.replace(",", ".").replace(/\s/g, ""));
  const share = number / (cell.includes("%") ? 100 : 1) / sum;
  const colour = `rgba(86, 180, 233, ${0.08 + 0.8 * Math.sqrt(share)})`;
  return { backgroundColor: share > 0 && share < 1.001 ? colour : "" };
}
