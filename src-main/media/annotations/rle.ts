// COCO's run-length encoding, which goes down the columns and starts outside the object.
import type { Size } from '../../geometry';
import { runsInText } from '../../marks/run-text';
import { EMPTY_STENCIL, stencilOf, type Stencil } from '../../marks/stencil';

/** Null if the runs do not cover the picture exactly. */
export function decodeRle(counts: string | readonly number[], { width, height }: Size): Stencil | null {
  const runs = typeof counts === 'string' ? runsInText(counts) : counts;
  if (!runs || runs.some((run) => run < 0) || runs.reduce((sum, run) => sum + run, 0) !== width * height)
    return null;
  const end = width * height - (runs.length % 2 ? runs.at(-1)! : 0);
  if (end <= runs[0]) return EMPTY_STENCIL;
  const x = Math.floor(runs[0] / height);
  const box = { x, y: 0, width: Math.ceil(end / height) - x, height };
  const plane = new Uint8Array(box.width * height);
  for (let i = 0, at = -x * height; i < runs.length; at += runs[i++]) {
    if (i % 2)
      for (let p = at; p < at + runs[i]; p++) plane[(p % height) * box.width + Math.floor(p / height)] = 1;
  }
  return stencilOf(plane, box);
}
