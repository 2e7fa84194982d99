import type { Fit } from '../../culture/finder/fit';
import { renumberedFrames } from '../../culture/labels';
import type { Lineage } from '../../culture/lineage';
import { locates, type ClipMarks } from '../../marks/marks';
import type { Warning } from '../result';

/** The finder fits poorly under this mean IoU with its examples, or with over this share of its tracks' ends unexplained. */
const POOR = { agreement: 0.7, looseEnds: 0.08 };
/** So many objects are named for one cause, and the rest are counted. */
const NAMED = 5;

/** One warning for each of the first few objects that fall into two, at their frames. */
export function splitWarnings(
  splits: readonly { id: number; frame: number }[],
  stems: readonly string[],
): Warning[] {
  const remedy = 'If objects divide, use --divisions, or in the app tick "Objects divide".';
  const named = splits.slice(0, NAMED).map(({ id, frame }) => ({
    message: `Object ${id} falls into two that drift apart, by frame ${stems[frame]}. ${remedy}`,
    objectId: id,
    frame,
  }));
  const rest = splits.slice(NAMED).map(({ id }) => id);
  const more = `${rest.slice(0, 4 * NAMED).join(', ')}${rest.length > 4 * NAMED ? ' and others' : ''}`;
  return rest.length > 0 ? [...named, { message: `More objects fall into two: ${more}.` }] : named;
}

/** For masks that are taken to keep their ids. */
export function renumberingWarnings(marks: ClipMarks, stems: readonly string[]): string[] {
  const frames = renumberedFrames(marks);
  if (!frames) return [];
  return [
    `The labels of frames ${stems[frames[0]]} and ${stems[frames[1]]} seem to be numbered afresh, so ids jump from object to object. ` +
      'To link them into tracks, use --link, or in the app tick "Link labels".',
  ];
}

function fitWarnings(fit: Fit, { tracks, doubtful }: Lineage): Warning[] {
  const remedy = 'Mark more examples, correct their outlines, and remove wrong finds.';
  if (fit.agreement < POOR.agreement) {
    const agreement = fit.agreement.toFixed(2);
    return [
      {
        message: `The finder fits the examples poorly: what it finds in their place overlaps them by ${agreement} (IoU). ${remedy}`,
      },
    ];
  }
  const cells = tracks.reduce((sum, { first, last }) => sum + last - first + 1, 0);
  const looseEnds = doubtful.filter(({ kind }) => kind === 'start' || kind === 'end').length;
  if (looseEnds <= Math.max(NAMED, POOR.looseEnds * cells)) return [];
  return [
    {
      message: `The finder fits the other frames poorly: tracks start or end ${looseEnds} times away from the border. ${remedy}`,
    },
  ];
}

export function cultureWarnings(run: {
  readonly stems: readonly string[];
  readonly marks: ClipMarks;
  readonly lineage: Lineage;
  readonly fit?: Fit;
  readonly splits: readonly { id: number; frame: number }[];
  /** How many frames have neither labels nor a finder. */
  readonly unlabelled: number;
}): Warning[] {
  const { stems, marks, lineage, fit, splits, unlabelled } = run;
  const parents = new Map(lineage.tracks.map(({ id, parent }) => [id, parent]));
  const ofObjects = marks.objects.flatMap(({ id, pins, prompts, parent }): Warning[] => {
    if (!parents.has(id) && pins?.length && ![...prompts.values()].some(locates))
      return [
        {
          message: `Object ${id} is no longer found. Click on it, or delete it.`,
          objectId: id,
          frame: pins[0].frame,
        },
      ];
    if (parent && parents.get(id) === 0)
      return [
        {
          message: `Object ${parent} does not end before object ${id} starts, so it is not its parent.`,
          objectId: id,
        },
      ];
    return [];
  });
  const empty = `${unlabelled} of the ${stems.length} frames have no labels, so they stay empty. To fill them, add --find-all.`;
  return [
    ...(fit ? fitWarnings(fit, lineage) : unlabelled > 0 ? [{ message: empty }] : []),
    ...splitWarnings(splits, stems),
    ...ofObjects,
  ];
}
