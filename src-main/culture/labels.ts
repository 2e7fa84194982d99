// Labels that hold for their own frame only, as Cellpose and StarDist give them.
import type { Size } from '../geometry';
import { NO_MARKS, type ClipMarks, type ObjectMarks } from '../marks/marks';
import { cellOf, inReadingOrder, overlapOf, radiusOf, type Cell } from './cell';
import { objectsOf } from './chains';
import { Linker } from './linker';
import { nearbyAmong } from './nearby';

/** Labels are compared between frames this near, on so many pairs, where they have this IoU. */
const COMPARED = { apart: 2, pairs: 4, overlap: 0.3 };
/** It takes so many labels, and this share of those compared, that change their number. */
const CHANGED = { labels: 3, share: 0.4 };

/** The frames that have masks, ascending, each with a way to its cells. */
function labelledFrames({ objects }: ClipMarks): [number, () => Cell[]][] {
  const frames = new Set(
    objects.flatMap(({ prompts }) => [...prompts].flatMap(([frame, { mask }]) => (mask?.area ? frame : []))),
  );
  const cellsAt = (frame: number): Cell[] =>
    objects.flatMap(({ id, prompts }) => {
      const mask = prompts.get(frame)?.mask;
      return mask?.area ? cellOf(mask, 0, id) : [];
    });
  return [...frames].sort((a, b) => a - b).map((frame) => [frame, () => cellsAt(frame)]);
}

/** Whether ids follow objects already: because they were linked, or were found and then marked. */
export const isLinked = ({ objects }: ClipMarks): boolean => objects.some(({ pins }) => pins);

/** The same masks, as objects that keep their ids from frame to frame. Objects without any mask stay as they are. */
export function withLabelsLinked(marks: ClipMarks, size: Size, divisions: boolean): ClipMarks {
  const linker = new Linker(size);
  for (const [frame, cellsAt] of labelledFrames(marks)) {
    // In reading order, so that the ids do not depend on how the labels were numbered.
    const cells = cellsAt().sort(inReadingOrder);
    linker.add(
      frame,
      cells.map((cell) => ({ ...cell, id: undefined })),
    );
  }
  const others = marks.objects.filter(({ prompts }) => ![...prompts.values()].some(({ mask }) => mask?.area));
  const linked = objectsOf(linker.nodes, { ...NO_MARKS, objects: others }, { divisions, keepsAll: true }).map(
    ({ id, nodes }): ObjectMarks => ({
      id,
      prompts: new Map(nodes.map(({ frame, cell }) => [frame, { mask: cell.mask }])),
      locks: new Map(),
      pins: [],
    }),
  );
  return { ...marks, objects: [...others, ...linked].sort((a, b) => a.id - b.id) };
}

/** Two neighbouring frames on which most masks that lie on each other have different ids; null if there are none. */
export function renumberedFrames(marks: ClipMarks): [number, number] | null {
  const frames = labelledFrames(marks);
  const pairs = frames
    .slice(1)
    .flatMap((next, i) => (next[0] - frames[i][0] <= COMPARED.apart ? [[frames[i], next]] : []));
  const stride = Math.ceil(pairs.length / COMPARED.pairs);
  for (const [[from, cellsBefore], [to, cellsAfter]] of pairs.filter((_, i) => i % stride === 0)) {
    const after = cellsAfter();
    const nearby = nearbyAmong(after, 64);
    const kept = cellsBefore().flatMap((cell) => {
      const under = nearby(cell, 2 * radiusOf(cell)).filter(
        (i) => overlapOf(cell.mask, after[i].mask) >= COMPARED.overlap,
      );
      return under.length > 0 ? under.some((i) => after[i].id === cell.id) : [];
    });
    const changed = kept.filter((own) => !own).length;
    if (changed >= Math.max(CHANGED.labels, CHANGED.share * kept.length)) return [from, to];
  }
  return null;
}
