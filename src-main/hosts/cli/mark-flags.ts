// The flags that name frames, boxes and spans, in both directions: batch hands them on to segment.
import { InvalidArgumentError } from 'commander';
import { LIMITS } from '../../limits';
import type { MarksRequest } from '../../pipeline/request';
import type { FrameRange } from '../../project/schemas';

export type BoxFlag = NonNullable<MarksRequest['boxes']>[number];
export type SpanFlag = NonNullable<MarksRequest['spans']>[number];

export function parseRange(text: string): FrameRange {
  const [, first, dash, last] = /^(\d*)(-?)(\d*)$/.exec(text) ?? [];
  if (!(first || last) || (last && Number(last) < Number(first))) {
    throw new InvalidArgumentError('Give FIRST-LAST, such as 100-199, or leave one end out.');
  }
  return { first: Number(first), last: dash && !last ? undefined : Number(last || first) };
}

function parseId(text: string): number {
  const id = Number(text);
  if (id < 1 || id > LIMITS.objects) throw new InvalidArgumentError(`Ids go from 1 to ${LIMITS.objects}.`);
  return id;
}

export function parseSpan(text: string, earlier: readonly SpanFlag[] = []): SpanFlag[] {
  const [, id, range] = /^(\d+):(.*)$/.exec(text) ?? [];
  if (!id) throw new InvalidArgumentError('Give ID:FIRST-LAST, such as 2:0-40.');
  return [...earlier, { id: parseId(id), ...parseRange(range) }];
}

export function parseBox(text: string, earlier: readonly BoxFlag[] = []): BoxFlag[] {
  const [, frame, id, rest = ''] = /^(\d+):(\d+):(.*)$/.exec(text) ?? [];
  const numbers = rest.split(',').map((word) => (word.trim() ? Number(word) : NaN));
  if (numbers.length !== 4 || !numbers.every(Number.isFinite))
    throw new InvalidArgumentError('Give FRAME:ID:X,Y,W,H, such as 0:1:120,80,64,48.');
  const [x, y, width, height] = numbers;
  return [...earlier, { frame: Number(frame), id: parseId(id), x, y, width, height }];
}

export const rangeText = ({ first, last }: FrameRange): string => `${first}-${last ?? ''}`;

/** The words that give these marks. There are none without any. */
export function markFlagsOf(options: {
  readonly box?: readonly BoxFlag[];
  readonly span?: readonly SpanFlag[];
  readonly partialMasks?: boolean;
}): string[] {
  const { box = [], span = [], partialMasks } = options;
  return [
    ...box.flatMap(({ frame, id, x, y, width, height }) => [
      '--box',
      `${frame}:${id}:${[x, y, width, height]}`,
    ]),
    ...span.flatMap((own) => ['--span', `${own.id}:${rangeText(own)}`]),
    ...(partialMasks ? ['--partial-masks'] : []),
  ];
}
