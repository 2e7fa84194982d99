import { InputError } from '../input-error';

/** Two vertices, counted from 0, and a weight that is 1 unless given. */
export type Edge = readonly [source: number, target: number, weight?: number];

/** An undirected graph. Loops have no effect, and a pair listed twice is one edge, of the greater weight. */
export interface Graph {
  readonly vertexCount: number;
  readonly edges: readonly Edge[];
}

/** A in compressed rows: vertex i has the neighbours and weights from `offsets[i]` up to `offsets[i + 1]`. */
export interface Adjacency {
  readonly vertexCount: number;
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
  readonly weights: Float64Array;
}

export interface Component {
  /** For each vertex of the component, its number in the whole graph, ascending. */
  readonly vertices: readonly number[];
  readonly adjacency: Adjacency;
}

/** Beyond this, powers of the eigenvalues overflow. */
export const MAX_WEIGHT = 1e15;

export const isVertex = (vertex: number, vertexCount: number): boolean =>
  Number.isInteger(vertex) && vertex >= 0 && vertex < vertexCount;

function neighbourhoods({ vertexCount, edges }: Graph): Map<number, number>[] {
  const around = Array.from({ length: vertexCount }, () => new Map<number, number>());
  edges.forEach(([source, target, weight = 1], index) => {
    if (!isVertex(source, vertexCount) || !isVertex(target, vertexCount)) {
      throw new InputError(
        `Edge ${index} joins ${source} and ${target}; vertices are 0 to ${vertexCount - 1}.`,
      );
    }
    if (!(weight >= 0 && weight <= MAX_WEIGHT)) {
      throw new InputError(`Edge ${index} has the weight ${weight}; weights are 0 to ${MAX_WEIGHT}.`);
    }
    if (source === target || weight <= (around[source].get(target) ?? 0)) return;
    around[source].set(target, weight);
    around[target].set(source, weight);
  });
  return around;
}

/** The connected components, in the order of their first vertices. The order of the edges does not matter. */
export function componentsOf(graph: Graph): Component[] {
  const around = neighbourhoods(graph);
  const place = new Int32Array(graph.vertexCount).fill(-1);
  const components: Component[] = [];
  for (let first = 0; first < graph.vertexCount; first++) {
    if (place[first] >= 0) continue;
    // A set's iteration also visits what is added on the way.
    const reached = new Set([first]);
    for (const vertex of reached) for (const neighbour of around[vertex].keys()) reached.add(neighbour);
    const vertices = [...reached].sort((a, b) => a - b);
    const offsets = new Int32Array(vertices.length + 1);
    vertices.forEach((vertex, i) => {
      place[vertex] = i;
      offsets[i + 1] = offsets[i] + around[vertex].size;
    });
    const neighbours = new Int32Array(offsets[vertices.length]);
    const weights = new Float64Array(neighbours.length);
    vertices.forEach((vertex, i) => {
      const row = [...around[vertex]].sort(([a], [b]) => a - b);
      row.forEach(([neighbour, weight], j) => {
        neighbours[offsets[i] + j] = place[neighbour];
        weights[offsets[i] + j] = weight;
      });
    });
    components.push({ vertices, adjacency: { vertexCount: vertices.length, offsets, neighbours, weights } });
  }
  return components;
}
