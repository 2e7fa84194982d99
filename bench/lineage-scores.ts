// The Cell Tracking Challenge's SEG and TRA (Matula et al., 2015), and the F1 of divisions.

/** A label image for each frame, and by id the mother of each track that has one. */
export interface Tracking {
  readonly frames: readonly ArrayLike<number>[];
  readonly parents: ReadonlyMap<number, number>;
}

export interface LineageScores {
  readonly seg: number;
  readonly tra: number;
  /** Divisions: those found within `TOLERANCE` frames, the true ones, and those reported. */
  readonly hits: number;
  readonly wanted: number;
  readonly reported: number;
}

/** The cost of each edit that turns a result's graph into the true one. */
const WEIGHTS = { split: 5, missed: 10, extra: 1, wrongEdge: 1, missedEdge: 1.5, wrongKind: 1 };
const TOLERANCE = 3;

const tally = (counts: Map<number, number>, key: number): unknown =>
  counts.set(key, (counts.get(key) ?? 0) + 1);

/** For each true cell, the found one that covers more than half of it, or 0; their IoU; and its own area. */
export function matchesIn(
  truth: ArrayLike<number>,
  found: ArrayLike<number>,
): Map<number, { id: number; iou: number; area: number }> {
  const [areas, foundAreas, shared] = [0, 0, 0].map(() => new Map<number, number>());
  for (let i = 0; i < truth.length; i++) {
    if (truth[i]) tally(areas, truth[i]);
    if (found[i]) tally(foundAreas, found[i]);
    if (truth[i] && found[i]) tally(shared, truth[i] * 65_536 + found[i]);
  }
  const matches = new Map([...areas].map(([cell, area]) => [cell, { id: 0, iou: 0, area }]));
  for (const [pair, both] of shared) {
    const [cell, id] = [Math.floor(pair / 65_536), pair % 65_536];
    const area = areas.get(cell)!;
    if (2 * both > area) matches.set(cell, { id, area, iou: both / (area + foundAreas.get(id)! - both) });
  }
  return matches;
}

type Vertex = readonly [frame: number, id: number];

/** Each edge, and whether it leads from a parent or over a gap. */
function edgesOf(present: readonly number[][], parents: Tracking['parents']): [Vertex, Vertex, boolean][] {
  const last = new Map<number, number>();
  return present.flatMap((ids, frame) => {
    const edges = ids.flatMap((id): [Vertex, Vertex, boolean][] => {
      const from = last.has(id) ? id : parents.get(id)!;
      const then = last.get(from);
      return then === undefined ? [] : [[[then, from], [frame, id], from !== id || then < frame - 1]];
    });
    for (const id of ids) last.set(id, frame);
    return edges;
  });
}

/** Each pair of daughters, as the vertices at which they start. */
function divisionsOf(edges: readonly [Vertex, Vertex, boolean][]): Vertex[][] {
  const daughters = new Map<number, Vertex[]>();
  for (const [[, from], to] of edges)
    if (from !== to[1]) daughters.set(from, [...(daughters.get(from) ?? []), to]);
  return [...daughters.values()].filter((pair) => pair.length === 2);
}

export function lineageScores(truth: Tracking, found: Tracking): LineageScores {
  const matches = truth.frames.map((ids, frame) => matchesIn(ids, found.frames[frame]));
  const present = found.frames.map((ids) => [...new Set(Array.from(ids))].filter(Boolean));
  const overlaps = matches.flatMap((own) => [...own.values()].map(({ iou }) => iou));
  let cost = 0;
  const cellsOf = matches.map((own, frame) => {
    const cells = new Map(present[frame].map((id): [number, number[]] => [id, []]));
    for (const [cell, { id }] of own) if (!cells.get(id)?.push(cell)) cost += WEIGHTS.missed;
    for (const { length } of cells.values()) cost += length ? WEIGHTS.split * (length - 1) : WEIGHTS.extra;
    return cells;
  });
  const trueEdges = edgesOf(
    matches.map((own) => [...own.keys()]),
    truth.parents,
  );
  const foundEdges = edgesOf(present, found.parents);
  const missing = new Map(trueEdges.map(([from, to, kind]) => [String([from, to]), kind]));
  for (const [from, to, kind] of foundEdges) {
    const ends = [from, to].map(([frame, id]) => [frame, ...cellsOf[frame].get(id)!]);
    if (ends.some(({ length }) => length !== 2)) continue;
    const wanted = missing.get(String(ends));
    if (wanted !== kind) cost += wanted === undefined ? WEIGHTS.wrongEdge : WEIGHTS.wrongKind;
    missing.delete(String(ends));
  }
  cost += WEIGHTS.missedEdge * missing.size;

  const [wanted, reported] = [divisionsOf(trueEdges), divisionsOf(foundEdges)];
  const hits = wanted.filter((cells) =>
    reported.some((ids) => {
      const [then, now] = [cells, ids].map((pair) => Math.max(...pair.map(([frame]) => frame)));
      const owners = cells.map(([, cell]) => matches[Math.max(then, now)].get(cell)?.id);
      return Math.abs(then - now) <= TOLERANCE && ids.every(([, id]) => owners.includes(id));
    }),
  );
  return {
    seg: overlaps.reduce((a, b) => a + b, 0) / overlaps.length,
    tra: Math.max(0, 1 - cost / (WEIGHTS.missed * overlaps.length + WEIGHTS.missedEdge * trueEdges.length)),
    hits: hits.length,
    wanted: wanted.length,
    reported: reported.length,
  };
}
