// What a correction costs in the engine, against a full run.
import { BACKGROUND, type Marks } from '../../src-main/marks/planes';
import type { Clip } from '../../src-main/media/clip';
import { Segmenter } from '../../src-main/segment/segmenter';
import { DEFAULT_SETTINGS } from '../../src-main/segment/settings';
import { openLabelled, type ClipPaths } from '../davis';

const DAB_RADIUS = 8;

/** Background paint on the middle of the object: a stroke that is sure to contradict the track. */
function dab(mask: Uint8Array, { width }: Clip): Uint8Array {
  const inside = [...mask.keys()].filter((i) => mask[i] > 0);
  const centre = inside[inside.length >> 1];
  const distance = (i: number): number =>
    Math.hypot((i % width) - (centre % width), Math.floor(i / width) - Math.floor(centre / width));
  return mask.map((_, i) => (distance(i) <= DAB_RADIUS ? BACKGROUND : 0));
}

/** Milliseconds until the focused frame's maps are in hand, and until the whole run is done. */
async function timed(
  segmenter: Segmenter,
  marks: Marks,
  focus: number,
): Promise<{ first: number; whole: number }> {
  const start = performance.now();
  let first: Promise<number> | undefined;
  await segmenter.run(marks, DEFAULT_SETTINGS, {
    focus,
    onFrames(frames, result) {
      if (frames.includes(focus))
        first ??= result.maps(focus, DEFAULT_SETTINGS).then(() => performance.now() - start);
    },
  });
  return { whole: performance.now() - start, first: (await first) ?? NaN };
}

export async function corrections(paths: ClipPaths): Promise<void> {
  const { clip, truth, keysAt } = await openLabelled(paths);
  const last = truth.length - 1;
  const keys = keysAt(0, last >> 1, last);
  const segmenter = new Segmenter(clip);
  const full = await timed(segmenter, keys, 0);
  console.log(`${truth.length} frames, three key frames: a full run takes ${full.whole.toFixed(0)} ms`);
  for (const place of [0.1, 0.25, 0.6, 0.8]) {
    const frame = Math.round(place * last);
    const { first, whole } = await timed(
      segmenter,
      new Map([...keys, [frame, { strokes: dab(truth[frame], clip) }]]),
      frame,
    );
    console.log(
      `a stroke on frame ${frame}: that frame in ${first.toFixed(0)} ms, all in ${(whole / full.whole).toFixed(2)} of a full run`,
    );
  }
  await segmenter.close();
}
