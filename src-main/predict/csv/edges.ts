import { MAX_WEIGHT, type Edge, type Graph } from '../../graph/graph';
import { isMissing, isNumber, keyOf, numberIn } from './cells';
import { withoutSummaries } from './summaries';
import {
  bodyOf,
  columnNamed,
  errorAt,
  headerWith,
  quoted,
  readTable,
  type CsvRow,
  type Table,
} from './table';
import { verticesIn, type Vertices } from './vertices';

const SOURCE = /^((source|from|src|start)(id|node|vertex)?|(node|vertex|id)[1a])$/;
const TARGET = /^((target|to|dst|dest|destination|end)(id|node|vertex)?|(node|vertex|id)[2b])$/;
const WEIGHT = /^(weights?|w|value|strength|similarity)$/;

/** A first row of words is a header when it has one for the weight, or names no vertex that the others do. */
function guessHeader(
  { path, rows: [first, ...rest] }: Table,
  warn: (text: string) => void,
): CsvRow | undefined {
  if (rest.length === 0 || first.cells.some((cell) => isNumber(cell) || isMissing(cell))) return undefined;
  if (first.cells.length > 2) return first;
  const keys = first.cells.map(keyOf);
  if (rest.some(({ cells }) => cells.some((cell) => keys.includes(keyOf(cell))))) return undefined;
  if (!rest[0].cells.every(isNumber)) {
    warn(`${path}, line ${first.line}: taken as the header. If it is an edge, put "source,target" above it.`);
  }
  return first;
}

/** Reads an edge list: two vertices a row, and optionally a weight. */
export function readEdges(path: string, warn: (text: string) => void): { graph: Graph; vertices: Vertices } {
  const table = readTable(path);
  const titled = headerWith(table, SOURCE, TARGET);
  const header = titled ?? guessHeader(table, warn);
  const rows = withoutSummaries(table, bodyOf(table, header, 3), warn);
  const ends = titled ? [columnNamed(titled, SOURCE), columnNamed(titled, TARGET)] : [0, 1];
  const vertices = verticesIn(table, rows, ends);
  const column = titled ? columnNamed(titled, WEIGHT) : 2;
  const weighted = rows.some(({ cells }) => cells[column]);
  if (titled && column < 0 && titled.cells.length > 2) {
    warn(`${path}: no column is called "weight", so every edge has weight 1.`);
  }

  const vertexCount = vertices.names.length;
  const listed = new Map<number, number>();
  const edges: Edge[] = [];
  rows.forEach((row, index) => {
    const [source, target] = ends.map((end) => vertices.find(row.cells[end])!);
    const weight = weighted ? numberIn(row.cells[column] ?? '', table.decimalComma) : 1;
    if (!(weight >= 0 && weight <= MAX_WEIGHT)) {
      throw errorAt(
        table,
        row,
        `the weight ${quoted(row.cells[column])} is not a plain number from 0 to 1e15.`,
      );
    }
    edges.push([source, target, weight]);
    if (!weighted || source === target) return;
    const pair = Math.min(source, target) * vertexCount + Math.max(source, target);
    const earlier = listed.get(pair) ?? index;
    if (edges[earlier][2] !== weight) {
      throw errorAt(
        table,
        row,
        `line ${rows[earlier].line} gives this edge another weight. Edges have no direction.`,
      );
    }
    listed.set(pair, earlier);
  });
  return { graph: { vertexCount, edges }, vertices };
}
