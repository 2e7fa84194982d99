import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { hashOfPrompt, type ClipMarks } from '../../marks/marks';
import type { Clip } from '../../media/clip';
import { engineVersion } from '../../segment/engine-version';
import type { Content } from '../content';
import type { ProjectSource } from '../format';

/** In bytes: frames that take up to this much are known by their content, and larger ones by size and date. */
const HASHED_BYTES = 256 * 2 ** 20;

/** Changes when the frames do, and not when they are moved. */
export async function identityOfFrames(source: ProjectSource, clip: Clip): Promise<string> {
  const hash = createHash('sha256');
  hash.update(
    JSON.stringify([
      Object.entries({ ...source, paths: undefined })
        .filter(isGiven)
        .sort(),
      clip.stems,
    ]),
  );
  const stats = await Promise.all(clip.files.map((file) => stat(file)));
  const byContent = stats.reduce((sum, { size }) => sum + size, 0) <= HASHED_BYTES;
  for (const [index, { size, mtimeMs }] of stats.entries()) {
    hash.update(`\n${size} ${byContent ? '' : mtimeMs}`);
    if (byContent) for await (const chunk of createReadStream(clip.files[index])) hash.update(chunk);
  }
  return hash.digest('hex');
}

const isGiven = ([, value]: [string, unknown]): boolean => value !== undefined;

function namesOfMarks({ objects, background }: ClipMarks): unknown {
  const byFrame = <T>(values: ReadonlyMap<number, T>, name: (value: T) => unknown): unknown =>
    [...values].sort(([a], [b]) => a - b).map(([frame, value]) => [frame, name(value)]);
  return [
    byFrame(background, ({ hash }) => hash),
    objects.map(({ id, prompts, span, locks }) => [
      [id, span?.first, span?.last],
      byFrame(prompts, (prompt) => [hashOfPrompt(prompt), prompt.omitted]),
      byFrame(locks, ({ hash, planes }) => [hash, planes.file.isLost]),
    ]),
  ];
}

/** Names everything that a result depends on. */
export async function cacheKey(
  frames: string,
  content: Pick<Content, 'marks' | 'settings'>,
): Promise<string> {
  const settings = Object.entries(content.settings).filter(isGiven).sort();
  const inputs = [await engineVersion(), frames, settings, namesOfMarks(content.marks)];
  return createHash('sha256').update(JSON.stringify(inputs)).digest('hex');
}
