// Latency and memory: npm run bench:speed -- CLIP, where CLIP holds frames and truth. See docs/speed.md.
import { Command } from 'commander';
import { basename, join } from 'node:path';
import sharp from 'sharp';
import { BACKGROUND, type Marks } from '../src-main/marks/planes';
import type { Clip } from '../src-main/media/clip';
import { exportResult } from '../src-main/export/export-result';
import { DEFAULT_FORMATS } from '../src-main/export/formats';
import { readMarks } from '../src-main/media/marks-files';
import { openClip } from '../src-main/media/open-clip';
import { createScratch } from '../src-main/scratch';
import { Segmenter } from '../src-main/segment/segmenter';
import { DEFAULT_SETTINGS } from '../src-main/segment/settings';
import { openLabelled, type LabelledClip } from './davis';

const UHD = { width: 3840, height: 2160 };
const UHD_FRAMES = 100;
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

async function corrections({ clip, truth, keysAt }: LabelledClip): Promise<void> {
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

/** The clip enlarged to 4K and played to and fro, from JPEG files to exported maps. */
async function ultraHigh({ clip: small }: LabelledClip, home: string): Promise<void> {
  const [frames, work] = [createScratch(), createScratch()];
  const count = small.files.length;
  for (let t = 0; t < UHD_FRAMES; t++) {
    const source = small.files[count - 1 - Math.abs(count - 1 - (t % (2 * count - 2)))];
    await sharp(source)
      .resize({ ...UHD, fit: 'fill' })
      .toFile(join(frames, `${String(t).padStart(5, '0')}.jpg`));
  }
  const masks = join(work, 'key.png');
  await sharp(join(home, 'truth', `${small.stems[0]}.png`))
    .resize({ ...UHD, fit: 'fill', kernel: 'nearest' })
    .toFile(masks);
  const start = performance.now();
  const clip = await openClip(frames);
  const segmenter = new Segmenter(clip);
  const result = await segmenter.run(await readMarks(clip, { masks }));
  await exportResult({
    clip,
    result,
    settings: DEFAULT_SETTINGS,
    formats: DEFAULT_FORMATS,
    folder: join(work, 'out'),
  });
  await segmenter.close();
  const seconds = (performance.now() - start) / 1000 / UHD_FRAMES;
  console.log(
    `${UHD_FRAMES} frames of 4K: ${seconds.toFixed(2)} s a frame, peak ${(process.resourceUsage().maxRSS / 2 ** 20).toFixed(2)} GiB`,
  );
}

const program = new Command('npm run bench:speed --')
  .argument('<clip>', 'a folder with frames and truth')
  .option('--uhd', 'measure 4K instead of corrections')
  .action(async (home: string, { uhd }: { uhd?: boolean }) => {
    const paths = {
      name: basename(home),
      frames: join(home, 'frames'),
      truth: join(home, 'truth'),
      strokes: null,
    };
    const labelled = await openLabelled(paths);
    await (uhd ? ultraHigh(labelled, home) : corrections(labelled));
  });
await program.parseAsync().catch((error: Error) => program.error(error.message));
