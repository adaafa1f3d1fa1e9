// The browser's copy of the study's tables. ui/mirror.py writes the patches.

const longestOf = new WeakMap();
const longer = (one, other) => (other.length > one.length ? other : one);

// The longest text that a column has held.
export function longest(cells) {
  if (!longestOf.has(cells)) longestOf.set(cells, cells.reduce(longer, ""));
  return longestOf.get(cells);
}

export function patch(tables, name, change) {
  const table = tables[name];
  if (change === null) {
    delete tables[name];
  } else if (change.columns) {
    const columns = change.columns.map((kept) =>
      Array.isArray(kept) ? kept : table.columns[kept],
    );
    tables[name] = { headers: change.headers, columns: columns.map((cells) => [...cells]) };
  } else if (change.cells) {
    table.headers = change.headers ?? table.headers;
    for (const [row, column, text] of change.cells) {
      const cells = table.columns[column];
      cells[row] = text;
      longestOf.set(cells, longer(longest(cells), text));
    }
  } else {
    table.columns = table.columns.map((cells, at) =>
      cells.slice(0, change.start).concat(
        change.rows.map((row) => row[at]),
        cells.slice(change.start + change.removed),
      ),
    );
  }
}

// A function from a row of a tree to the rows of the groups that hold it, the nearest first.
export function ancestry(names, parents) {
  const groups = new Set(parents);
  const rowOf = new Map();
  names.forEach((name, row) => name && groups.has(name) && rowOf.set(name, row));
  return (row) => {
    const found = [];
    for (let at = rowOf.get(parents[row]); at !== undefined; at = rowOf.get(parents[at])) {
      if (found.includes(at)) break; // a loop, which the kernel reports
      found.push(at);
    }
    return found;
  };
}
