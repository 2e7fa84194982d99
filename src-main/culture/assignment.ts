/** A column that a row may take. */
export interface Offer {
  readonly column: number;
  readonly cost: number;
}

/**
 * For each row its column, or -1, so that no column is taken twice and the costs have the least sum. A row that takes
 * none costs 0, so only negative offers matter. By shortest augmenting paths, whose time goes by how many rows
 * compete for the same columns and not by how many there are.
 */
export function assign(offers: readonly (readonly Offer[])[], columns: number): Int32Array {
  // Column `columns + row` stands for taking none.
  const prices = new Float64Array(columns + offers.length);
  const owners = new Int32Array(prices.length).fill(-1);
  const [taken, paid] = [new Int32Array(offers.length).fill(-1), new Float64Array(offers.length)];
  for (let start = 0; start < offers.length; start++) {
    type Path = Offer & { readonly row: number; readonly length: number };
    const [open, closed] = [new Map<number, Path>(), new Map<number, Path>()];
    let [row, base] = [start, 0];
    let end: Path;
    for (;;) {
      for (const { column, cost } of [...offers[row], { column: columns + row, cost: 0 }]) {
        const length = base + cost + prices[column];
        if (!closed.has(column) && length < (open.get(column)?.length ?? Infinity))
          open.set(column, { column, cost, row, length });
      }
      end = [...open.values()].reduce((a, b) => (b.length < a.length ? b : a));
      open.delete(end.column);
      closed.set(end.column, end);
      if ((row = owners[end.column]) < 0) break;
      base = end.length - paid[row] - prices[end.column];
    }
    for (const [column, { length }] of closed) prices[column] += end.length - length;
    for (let path: Path | undefined = end; path;) {
      const released: number = taken[path.row];
      [taken[path.row], paid[path.row], owners[path.column]] = [path.column, path.cost, path.row];
      path = closed.get(released);
    }
  }
  return taken.map((column) => (column < columns ? column : -1));
}
