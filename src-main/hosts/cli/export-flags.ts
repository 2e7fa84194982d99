// The flags for classes, finishes and units. Each keeps its text beside its meaning, for batch to hand on.
import { InvalidArgumentError, Option } from 'commander';
import { calibrationSchema } from '../../export/calibration';
import { type ObjectOption, objectOptionSchema } from '../../export/object-options';
import type { Finish } from '../../matte/finish';
import { ANY_AREA, MOST_FEATHER, MOST_GROWTH } from '../../matte/finish-limits';
import type { ExportOptions } from '../../pipeline/request';
import { flagsOf } from './words';

interface Parsed<Value> {
  readonly text: string;
  readonly value: Value;
}

type Calibration = NonNullable<ExportOptions['calibration']>;

const OBJECT_FLAGS = ['class', 'fillHoles', 'dropIslands', 'grow', 'feather'] as const;

export type ExportFlags = {
  readonly [Name in (typeof OBJECT_FLAGS)[number]]?: readonly Parsed<ObjectOption>[];
} & {
  readonly [Name in keyof Calibration]?: Parsed<Calibration[Name]>;
};

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const UNIT = String.raw`\s*(?![ex]$)(\p{L}+)`;

/** A flag that may be repeated, whose value may start with `ID:`. */
function objectFlag(
  flags: string,
  description: string,
  wanted: string,
  read: (word: string) => ObjectOption,
): Option {
  return new Option(flags, description).argParser((text, earlier: readonly Parsed<ObjectOption>[] = []) => {
    const [, id, word] = /^(?:(\d+):)?(.*)$/s.exec(text)!;
    const { data } = objectOptionSchema.safeParse({ ...read(word), id: id && Number(id) });
    if (!data || !word.trim())
      throw new InvalidArgumentError(`Give ${wanted}, with "ID:" before it for one object only.`);
    return [...earlier, { text, value: data }];
  });
}

const step = (name: keyof Finish) => (word: string) => ({
  finish: { [name]: word === 'all' ? ANY_AREA : Number(word) },
});

function parsePixelSize(text: string): Parsed<Calibration['pixelSize']> {
  const [, x, y = x, unit] = new RegExp(`^(${NUMBER})(?:[x,](${NUMBER}))?${UNIT}$`, 'u').exec(text) ?? [];
  const { data } = calibrationSchema.safeParse({ pixelSize: { x: Number(x), y: Number(y), unit } });
  if (!data) throw new InvalidArgumentError('Give a size and its unit, such as 0.65um or 0.5x0.6mm.');
  return { text, value: data.pixelSize };
}

function parseFrameInterval(text: string): Parsed<Calibration['frameInterval']> {
  const [, value, unit] = new RegExp(`^(${NUMBER})${UNIT}$`, 'u').exec(text) ?? [];
  const { data } = calibrationSchema.safeParse({ frameInterval: { value: Number(value), unit } });
  if (!data) throw new InvalidArgumentError('Give a time and its unit, such as 30s or 5min.');
  return { text, value: data.frameInterval };
}

export function finishFlags(): Option[] {
  const area = 'a whole number of pixels, or "all"';
  return [
    objectFlag(
      '--fill-holes <[id:]area>',
      'fill holes of up to this many pixels, or "all"',
      area,
      step('fillHoles'),
    ),
    objectFlag(
      '--drop-islands <[id:]area>',
      'drop pieces of up to this many pixels, or "all" but the largest',
      area,
      step('dropIslands'),
    ),
    objectFlag(
      '--grow <[id:]pixels>',
      'move the outline out, or in if negative',
      `a whole number from -${MOST_GROWTH} to ${MOST_GROWTH}`,
      step('grow'),
    ),
    objectFlag(
      '--feather <[id:]pixels>',
      'soften the edge of soft mattes',
      `a number from 0 to ${MOST_FEATHER}`,
      step('feather'),
    ),
    objectFlag(
      '--class <[id:]name>',
      'the class in annotation formats',
      'a name of up to 200 characters',
      (name) => ({ class: name }),
    ),
  ];
}

export function unitFlags(): Option[] {
  return [
    new Option('--pixel-size <size>', 'for measurements, such as 0.65um').argParser(parsePixelSize),
    new Option('--frame-interval <time>', 'for measurements, such as 30s').argParser(parseFrameInterval),
  ];
}

export function exportOptionsIn(flags: ExportFlags): Pick<ExportOptions, 'objectOptions' | 'calibration'> {
  return {
    objectOptions: OBJECT_FLAGS.flatMap((name) => flags[name] ?? []).map(({ value }) => value),
    calibration: { pixelSize: flags.pixelSize?.value, frameInterval: flags.frameInterval?.value },
  };
}

/** The words that give these flags again. There are none without any. */
export function exportFlagsOf(flags: ExportFlags): string[] {
  return [
    ...OBJECT_FLAGS.flatMap((name) => (flags[name] ?? []).flatMap(({ text }) => flagsOf({ [name]: text }))),
    ...flagsOf({ pixelSize: flags.pixelSize?.text, frameInterval: flags.frameInterval?.text }),
  ];
}
