// Microscopes often write a file for each channel, slice and position of a time point, and say so only in its name.
import { axesChoice, choosePosition, type Remarks } from '../choices';
import type { OpenOptions } from '../clip';
import { groupBy } from '../group-by';
import { compareNaturally, stemOf } from '../natural-order';

const tagged = (tags: string, suffix = ''): RegExp =>
  new RegExp(`(?<![a-z])(?:${tags})[-_ ]?\\d+${suffix}`, 'i');
const STAINS =
  'dapi|hoechst|[em]?[gycrb]fp|m?cherry|(?:td)?tomato|dsred|fitc|tritc|txred|texas ?red|cy\\d|(?:alexa|af) ?\\d{3}|' +
  'phase(?: ?contrast)?|phc|dic|bf|bright ?field|trans|fluo|red|green|blue';
const TIME = tagged('t|tp|time|sk');

/** For each axis, the first pattern that all names have is used. */
const CHANNEL = [
  // MetaMorph follows the number with the channel's name.
  tagged('w', '[^_]*?(?=_|$)'),
  tagged('c|ch|chan|channel|wave'),
  new RegExp(`(?<![a-z])(?:${STAINS})(?![a-z])`, 'i'),
];
const SLICE = [tagged('z|slice|plane')];
const POSITIONS = [
  tagged('pos|position', '(?:_\\d{3}(?!\\d))?'),
  tagged('xy|site|fov|field|series|tile|well'),
];
/** These mean a shot or a frame as often, so they count only beside a time point. */
const LIKELY_POSITIONS = [
  tagged('s'),
  tagged('p'),
  tagged('f'),
  tagged('m'),
  /(?<![a-z\d])[A-P]\d\d?(?![a-z\d])/,
];

interface Entry {
  readonly path: string;
  /** Its name without the parts that have been understood. */
  readonly rest: string;
}

export interface FileGrid extends Remarks {
  /** The files of each frame, and the channel that each is for. */
  readonly frames: readonly (readonly { path: string; channel: number }[])[];
  /** Their names; one empty name if files are not channels. */
  readonly channels: readonly string[];
  readonly positions: number;
}

interface Split {
  readonly entries: readonly Entry[];
  /** By path. */
  readonly values: ReadonlyMap<string, string>;
}

const distinct = (values: Iterable<string>): string[] => [...new Set(values)].sort(compareNaturally);

/** Takes an axis out of the names, if they repeat along it and at least `fewest` different names are left. */
function split(entries: readonly Entry[], patterns: readonly RegExp[], fewest: number): Split | null {
  for (const pattern of patterns) {
    if (!entries.every(({ rest }) => pattern.test(rest))) continue;
    const values = new Map(entries.map(({ path, rest }) => [path, pattern.exec(rest)![0]]));
    const shorter = entries.map(({ path, rest }) => ({ path, rest: rest.replace(pattern, '*') }));
    const [before, after] = [entries, shorter].map((all) => new Set(all.map(({ rest }) => rest)).size);
    if (after < before && after >= fewest) return { entries: shorter, values };
  }
  return null;
}

/** A word that takes turns from file to file after a counter is a channel, whatever it is. */
function alternatingWord(entries: readonly Entry[]): RegExp[] {
  const fields = entries.map(({ rest }) => rest.split(/[-_.]/));
  const valuesAt = (i: number): string[] => [...new Set(fields.map((own) => own[i] ?? ''))];
  const varying = [...fields[0].keys()].filter((i) => valuesAt(i).length > 1);
  const at = varying.slice(1).find((i) => {
    const words = valuesAt(i).map((value) => value.replace(/\d+/g, ''));
    return words.every(Boolean) && new Set(words).size === words.length && 2 * words.length <= entries.length;
  });
  return at === undefined ? [] : [new RegExp(`(?<=^(?:[^-_.]*[-_.]){${at}})[^-_.]+`)];
}

/** Names such as a_01, a_02, b_01, b_02, whose last counter starts again and again. */
function repeatedRuns(stems: readonly string[]): number {
  const counters = groupBy(stems, (stem) => /\d+(?=\D*$)/.exec(stem)?.[0]);
  const runs = stems.length / counters.size;
  return counters.size > 1 && [...counters.values()].every(({ length }) => length === runs) ? runs : 1;
}

/** Sorts files, which are in order, into frames. `stacks`: time may run inside the files instead of across them. */
export function gridOf(
  folder: string,
  paths: readonly string[],
  { position, axes, legacy }: OpenOptions,
  stacks: boolean,
): FileGrid {
  const choices = [axesChoice({ T: 'Every file is a frame' }, axes)];
  const plain = { frames: paths.map((path) => [{ path, channel: 0 }]), channels: [''], positions: 1 };
  if (legacy) return plain;
  if (axes?.toUpperCase() === 'T') return { ...plain, choices };
  const fewest = stacks ? 1 : 2;
  let entries: readonly Entry[] = paths.map((path) => ({ path, rest: stemOf(path).replace(/\.ome$/i, '') }));
  const take = (patterns: readonly RegExp[]): Split['values'] | undefined => {
    const found = split(entries, patterns, fewest);
    entries = found?.entries ?? entries;
    return found?.values;
  };

  const timed = entries.every(({ rest }) => TIME.test(rest));
  const channelOf = take(CHANNEL) ?? take(alternatingWord(entries));
  const places = [...POSITIONS, ...(timed ? LIKELY_POSITIONS : [])].flatMap(
    (pattern) => take([pattern]) ?? [],
  );
  const sliceOf = take(SLICE);
  const placeOf = ({ path }: Entry): string => places.map((values) => values.get(path)).join(' ');
  const positions = distinct(entries.map(placeOf));
  const chosen = choosePosition(folder, positions, positions.length > 1 ? position : undefined);
  entries = entries.filter((entry) => placeOf(entry) === positions[chosen.index]);

  const channels = distinct(entries.map(({ path }) => channelOf?.get(path) ?? ''));
  const groups = [...groupBy(entries, ({ rest }) => rest)];
  const warnings = [...(chosen.warnings ?? [])];
  const runs = repeatedRuns(groups.map(([rest]) => rest));
  if (runs > 1) {
    warnings.push(
      `the numbers in its names start again ${runs} times, and all are read as frames. ` +
        'If they are channels, slices or positions, select the files of one',
    );
  }
  if (!channelOf && !sliceOf && places.length === 0) return { ...plain, warnings };

  // If the first channel lacks a time point, its other files come late in the order of paths.
  const whole = groups.reduce((most, [, own]) => Math.max(most, own.length), 0);
  const short = groups.filter(([, own]) => own.length < whole);
  if (short.length > 0) {
    groups.sort(([a], [b]) => compareNaturally(a, b));
    warnings.push(
      `${short.length} time points, such as ${stemOf(short[0][1][0].path)}, lack some of their files`,
    );
  }
  if (whole > 1) {
    const parts = [channelOf && 'channels', sliceOf && 'slices'].filter(Boolean).join(' and ');
    const projected = sliceOf ? ', with the brightest value over the slices' : '';
    warnings.push(
      `by their names, ${whole} files are the ${parts} of one frame${projected}. --axes T makes every file a frame`,
    );
  }
  const frames = groups.map(([, own]) =>
    own.map(({ path }) => ({ path, channel: channels.indexOf(channelOf?.get(path) ?? '') })),
  );
  return {
    frames,
    channels,
    positions: positions.length,
    warnings,
    choices: [...(chosen.choices ?? []), ...choices],
  };
}
