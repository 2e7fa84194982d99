import { InvalidArgumentError, Option, type Command } from 'commander';
import { z } from 'zod';
import { CULTURE_FORMATS, DEFAULT_FORMATS, EXPORT_FORMATS } from '../../export/formats';
import { LIMITS } from '../../limits';
import type { PlaneSelection } from '../../media/clip';
import type { FrameRange } from '../../project/schemas';
import { settingsSchema, type Settings } from '../../segment/settings';
import { type ExportFlags, finishFlags, unitFlags } from './export-flags';
import { parseBox, parseRange, parseSpan, type BoxFlag, type SpanFlag } from './mark-flags';
import { addSamplerOptions, numberOption } from './sampler-options';

/** What `segment` and `batch` share. A setting is present only if it was given. */
export interface SegmentOptions extends ExportFlags, PlaneSelection, Partial<Settings> {
  readonly out: string;
  readonly marks?: string;
  readonly masks?: string;
  readonly partialMasks?: boolean;
  readonly box?: readonly BoxFlag[];
  readonly span?: readonly SpanFlag[];
  readonly frames?: FrameRange;
  readonly export?: readonly string[];
  readonly threads?: number;
  readonly overwrite?: boolean;
  readonly quiet?: boolean;
}

/** The # is optional, since a shell takes it for the start of a comment. */
function parseColour(text: string): string {
  const digits = /^#?([0-9a-f]{3}|[0-9a-f]{6})$/i.exec(text)?.[1].toLowerCase();
  if (!digits) throw new InvalidArgumentError('Give a colour such as 0000ff.');
  return `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
}

const parseList = (text: string): string[] =>
  text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);

export function settingsIn(options: SegmentOptions): Partial<Settings> {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name in settingsSchema.shape));
}

export function addSegmentOptions(command: Command): Command {
  const { keyTolerance, threshold, level, timeWeight } = settingsSchema.shape;
  const groups = {
    'Input:': [
      new Option('--marks <path>', 'strokes: 0 unmarked, 1..254 an object, 255 background'),
      new Option(
        '--masks <path>',
        'whole key masks: images, a stack, a matte video, or COCO, labelme, YOLO or CVAT',
      ),
      new Option('--partial-masks', 'a mask says nothing about ids that it lacks'),
      new Option('--box <frame:id:x,y,w,h>', 'a box around an object; may be repeated').argParser(parseBox),
      new Option(
        '--span <id:first-last>',
        'the object exists on these frames only; may be repeated',
      ).argParser(parseSpan),
      new Option('--frames <first-last>', 'only these frames, counted from 0').argParser(parseRange),
      new Option('--channel <name>', 'only this channel, by name or counted from 0'),
      new Option('--position <name>', 'this position of a recording, by name or counted from 0'),
      new Option('--axes <letters>', "a stack's axes, such as TC or TZ5C2; T makes every plane a frame"),
      new Option('--key-color <hex>', "the object's colour, for a colour key").argParser(parseColour),
      new Option('--background-color <hex>', "the background's; alone, it is a green screen").argParser(
        parseColour,
      ),
      numberOption(
        '--key-tolerance <share>',
        'how far from either a colour may lie (default: 0.35)',
        keyTolerance,
      ),
    ],
    'Cultures, and other look-alikes:': [
      new Option('--find-all', 'also find and follow every object like the marked ones'),
      new Option(
        '--divisions',
        "objects may divide: the mother's track ends, and each daughter gets a new id",
      ),
      new Option('--link', 'the labels of --masks hold for their own frame only: link them into tracks'),
    ],
    'Output:': [
      new Option(
        '--export <list>',
        `formats, separated by commas (default: ${DEFAULT_FORMATS}; for a culture, ${CULTURE_FORMATS})`,
      ).argParser(parseList),
      numberOption(
        '--threshold <p>',
        'the probability above which a pixel is masked (default: 0.5)',
        threshold,
      ),
      numberOption('--level <p>', 'the credible level of intervals (default: 0.95)', level),
      ...unitFlags(),
    ],
    'For all objects, or with ID: for one; each may be repeated:': finishFlags(),
    'Engine:': [
      numberOption(
        '--threads <n>',
        'worker threads (default: one a core)',
        z.int().min(1).max(LIMITS.threads),
      ),
      numberOption('--time-weight <w>', 'how strongly neighbouring frames are tied', timeWeight),
      new Option('--evidence-only', 'skip the sampler, for comparison'),
    ],
  };
  for (const [group, options] of Object.entries(groups)) {
    for (const option of options) command.addOption(option.helpGroup(group));
  }
  const width = Math.max(...EXPORT_FORMATS.map(({ name }) => name.length));
  const formats = EXPORT_FORMATS.map(({ name, description }) => `  ${name.padEnd(width)}  ${description}`);
  return addSamplerOptions(command)
    .option('-q, --quiet', 'print errors only')
    .addHelpText('after', `\nFormats:\n${formats.join('\n')}`);
}
