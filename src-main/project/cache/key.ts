import { createHash } from 'node:crypto';
import { hashOfPrompt, type ClipMarks } from '../../marks/marks';
import type { Clip } from '../../media/clip';
import { engineVersion } from '../../segment/engine-version';
import type { Content } from '../content';
import type { ProjectSource } from '../format';

const isGiven = ([, value]: [string, unknown]): boolean => value !== undefined;

function namesOfMarks({ objects, background }: ClipMarks): unknown {
  const byFrame = <T>(values: ReadonlyMap<number, T>, name: (value: T) => unknown): unknown =>
    [...values].sort(([a], [b]) => a - b).map(([frame, value]) => [frame, name(value)]);
  return [
    byFrame(background, ({ hash }) => hash),
    objects.map(({ id, prompts, span, locks, pins, parent }) => [
      [id, span?.first, span?.last, parent, pins?.map(({ frame, x, y }) => [frame, x, y])],
      byFrame(prompts, (prompt) => [hashOfPrompt(prompt), prompt.omitted]),
      byFrame(locks, ({ hash, planes }) => [hash, planes.file.isLost]),
    ]),
  ];
}

/** Names everything that a result depends on but the pixels. Moving the frames does not change it. */
export function cacheKey(
  source: ProjectSource,
  clip: Clip,
  content: Pick<Content, 'marks' | 'settings'>,
): string {
  const given = (values: object): unknown => Object.entries(values).filter(isGiven).sort();
  const frames = [given({ ...source, paths: undefined }), clip.stems];
  const inputs = [engineVersion(), frames, given(content.settings), namesOfMarks(content.marks)];
  return createHash('sha256').update(JSON.stringify(inputs)).digest('hex');
}
