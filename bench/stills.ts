// Photographs with true masks: NAME/image.*, NAME/truth.png and, if there are any, scribbles in sparse.png and full.png.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { distanceFrom } from '../src-main/evidence/image/distance';
import { inverted } from '../src-main/evidence/image/masks';
import { NO_MARKS } from '../src-main/marks/marks';
import { BACKGROUND } from '../src-main/marks/planes';
import { stencilOf } from '../src-main/marks/stencil';
import { readMarks } from '../src-main/media/marks-files';
import { openClip } from '../src-main/media/open-clip';
import { Segmenter } from '../src-main/segment/segmenter';
import { regionScore } from './scores';
import type { Row } from './tracking';

const CLICKS = 5;
const CLICK_RADIUS = 4;

/** Levels of the truth between 0 and 255 are mixed pixels, which are not scored. */
export async function scoreStill(home: string): Promise<Row> {
  const clip = await openClip(
    join(home, readdirSync(home).find((name) => name.startsWith('image.')) ?? 'image.jpg'),
  );
  const levels = new Uint8Array(await sharp(join(home, 'truth.png')).extractChannel(0).raw().toBuffer());
  const real = levels.map((level) => Number(level === 255));
  const segmenter = new Segmenter(clip);
  const maskFrom = async (marks: Parameters<Segmenter['run']>[0]): Promise<Uint8Array> =>
    (await (await segmenter.run(marks)).maps(0)).ids;
  const score = (found: Uint8Array): number[] => [
    regionScore(
      found.map((id, i) => (levels[i] % 255 ? 0 : id)),
      real,
    ),
  ];

  const row: Row = {};
  const strokes = new Uint8Array(real.length);
  let [found, backwards]: [Uint8Array, number] = [new Uint8Array(real.length), 0];
  // Each click is a dot in the middle of the largest error.
  for (let clicks = 1; clicks <= CLICKS; clicks++) {
    const errors = [real.map((own, i) => own & ~found[i]), found.map((own, i) => (levels[i] ? 0 : own))];
    const [best] = errors
      .map((error, side) => {
        const rest = inverted(error).fill(1, 0, clip.width).fill(1, -clip.width);
        for (let start = 0; start < rest.length; start += clip.width)
          rest.fill(1, Math.max(0, start - 1), start + 1);
        const depths = distanceFrom(rest, clip);
        const depth = depths.reduce((a, b) => Math.max(a, b));
        return { side, depth, at: depths.indexOf(depth) };
      })
      .sort((a, b) => b.depth - a.depth);
    const dot = distanceFrom(new Uint8Array(real.length).fill(1, best.at, best.at + 1), clip);
    dot.forEach(
      (distance, i) =>
        distance < Math.min(CLICK_RADIUS, best.depth) && (strokes[i] = best.side ? BACKGROUND : 1),
    );
    const next = await maskFrom(new Map([[0, { strokes }]]));
    backwards +=
      next.filter((id, i) => (best.side ? id > found[i] : id < found[i])).length / stencilOf(real, clip).area;
    found = next;
    if (clicks % 2) row[`${clicks} clicks`] = score(found);
  }
  row['moved wrongly'] = [backwards / (CLICKS - 1)];
  const prompts = new Map([[0, { box: stencilOf(levels, clip).box }]]);
  row.box = score(await maskFrom({ ...NO_MARKS, objects: [{ id: 1, prompts, locks: new Map() }] }));
  for (const kind of ['sparse', 'full'].filter((name) => existsSync(join(home, `${name}.png`))))
    row[kind] = score(await maskFrom(await readMarks(clip, { marks: join(home, `${kind}.png`) })));
  await segmenter.close();
  await clip.close();
  return row;
}
