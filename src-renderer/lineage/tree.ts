// The layout of a lineage tree: time runs along, and each mother lies between her daughters.
import type { Track } from '../engine';

export interface Branch {
  readonly track: Track;
  /** Each track without daughters has a row of its own, counted from 0. */
  readonly row: number;
  /** Missing if the mother is not among the tracks. */
  readonly mother?: { readonly row: number; readonly last: number };
}

/** Families in the order of their founders' ids. */
export function treeOf(tracks: readonly Track[]): { branches: Branch[]; rows: number } {
  const daughters = new Map(tracks.map(({ id }): [number, Track[]] => [id, []]));
  for (const track of tracks) daughters.get(track.parent)?.push(track);
  const branches: Branch[] = [];
  let rows = 0;
  function place(track: Track): number {
    const own = daughters.get(track.id)!.map((daughter) => ({ track: daughter, row: place(daughter) }));
    const row = own.length > 0 ? (own[0].row + own.at(-1)!.row) / 2 : rows++;
    for (const branch of own) branches.push({ ...branch, mother: { row, last: track.last } });
    return row;
  }
  for (const track of tracks) if (!daughters.has(track.parent)) branches.push({ track, row: place(track) });
  return { branches, rows };
}

export interface TrackFilter {
  /** The fewest frames. */
  readonly frames: number | null;
  /** The ends of the mean area, in pixels. */
  readonly leastArea: number | null;
  readonly mostArea: number | null;
}

export const passes = ({ first, last, area }: Track, { frames, leastArea, mostArea }: TrackFilter): boolean =>
  last - first + 1 >= (frames ?? 0) && area >= (leastArea ?? 0) && area <= (mostArea ?? Infinity);

/** The places of a track, and before it of its mothers, on so many frames up to this one: x, y, x, y... */
export function trailOf(
  track: Track,
  frame: number,
  length: number,
  trackWith: (id: number) => Track | undefined,
): number[] {
  const points: number[] = [];
  for (let own: Track | undefined = track; own && own.last >= frame - length; own = trackWith(own.parent)) {
    for (let at = Math.min(frame, own.last); at >= Math.max(own.first, frame - length); at--) {
      const i = 2 * (at - own.first);
      if (!Number.isNaN(own.path[i])) points.push(own.path[i], own.path[i + 1]);
    }
  }
  return points;
}

export const byId = (tracks: readonly Track[]): ReadonlyMap<number, Track> =>
  new Map(tracks.map((track) => [track.id, track]));
