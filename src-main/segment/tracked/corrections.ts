// The marks on a frame that is no key: how they mend the masks that showed there, and the labels that follow.
import { meet } from '../../evidence/image/region';
import { contested } from '../../evidence/score';
import type { ClipMarks, ObjectMarks } from '../../marks/marks';
import { remembered } from '../memo';
import type { Overrides } from '../posterior/latent';
import type { FrameLabels, Mending } from '../posterior/labels';
import type { Resources } from '../resources';
import type { Stored } from '../store';
import { spreadIn, type Evidence, type Timeline } from './evidence';
import { anchorMask, correctedMask, marksAt, type FramePrompt } from './key-masks';
import { softMaskOf, type SoftMask } from './mask';

export interface MaskMending {
  readonly before: SoftMask | null;
  /** The very same if the marks agree with it. */
  readonly after: SoftMask | null;
}

export interface Correction extends Pick<FrameLabels, 'labels' | 'bounds'> {
  readonly planes: Stored<Pick<FrameLabels, 'score' | 'mended'>>;
}

/** The mask that showed of the object with this index, given all objects' evidence, and what its marks make of it. */
export async function mendingOf(
  resources: Resources,
  marks: FramePrompt,
  index: number,
  all: readonly (Evidence | null)[],
): Promise<MaskMending> {
  const own = all[index];
  const rivals = all.flatMap((other) =>
    own && other && other !== own && meet(own.shape.bounds, other.shape.bounds) ? [other.score] : [],
  );
  const before =
    own && rivals.length > 0
      ? resources.memo.get(['shown', own.score.id, rivals.map(({ id }) => id)], () =>
          softMaskOf(
            resources.store,
            contested(
              own.score.get(),
              rivals.map((score) => score.get()),
            ),
            own.quality,
          ),
        )
      : own;
  const after = await (marks.prompt.mask?.area
    ? anchorMask(resources, marks)
    : correctedMask(resources, marks, before));
  return { before, after };
}

const isChange = ({ before, after }: MaskMending): boolean => before?.score.id !== after?.score.id;

/** `others` are what marks changed of the other objects on the frame. Null if nothing there concerns this one. */
async function correctionOf(
  { memo, pool, store }: Resources,
  evidence: Evidence,
  own: MaskMending | null,
  others: readonly MaskMending[],
  paint: Overrides,
): Promise<Correction | null> {
  const taken = others.filter(
    (other) => other.after && meet(other.after.shape.bounds, evidence.shape.bounds),
  );
  if (!own && taken.length === 0) return null;
  const mendings = [own && isChange(own) ? own : null, ...taken];
  const name = [
    ['labels', evidence.score.id, [paint.mask, paint.own, ...paint.against].map((stencil) => stencil?.hash)],
    mendings.map((mending) => [mending?.before?.score.id, mending?.after?.score.id]),
  ];
  return memo.get(name, async () => {
    const [first, ...rest] = mendings.map(
      (mending): Mending | null =>
        mending && { before: mending.before?.score.get() ?? null, after: mending.after?.score.get() ?? null },
    );
    const input = [evidence.score.get(), spreadIn(evidence), first, rest as Mending[], paint] as const;
    const { labels, bounds, ...planes } = await pool.run('labelsOf', ...input);
    return { labels, bounds, planes: store.put(planes) };
  });
}

/** All objects' corrections of some evidence. */
export class Corrections {
  private readonly frames = new Map<number, Promise<(Correction | null)[]>>();

  constructor(
    private readonly resources: Resources,
    private readonly marks: ClipMarks,
    private readonly marked: ReadonlySet<number>,
    private readonly keys: {
      readonly objects: readonly ObjectMarks[];
      readonly timelines: readonly Timeline[];
    },
    private readonly evidenceAt: (timeline: Timeline, frame: number) => Promise<Evidence | null>,
  ) {}

  async at(index: number, frame: number): Promise<Correction | null> {
    return this.marked.has(frame)
      ? (await remembered(this.frames, frame, () => this.allAt(frame)))[index]
      : null;
  }

  private async allAt(frame: number): Promise<(Correction | null)[]> {
    const [{ resources }, { objects, timelines }] = [this, this.keys];
    const all = await Promise.all(timelines.map((timeline) => this.evidenceAt(timeline, frame)));
    const marks = objects.map((object) => marksAt(this.marks, object, frame));
    const mendings = await Promise.all(
      marks.map((own, index) => {
        const { paint, exclude, mask } = own.prompt;
        const isMarked = paint || exclude || mask?.area || own.others.length > 0;
        return isMarked && all[index] && !timelines[index].isKey(frame)
          ? mendingOf(resources, own, index, all)
          : null;
      }),
    );
    const changes = mendings.filter((mending) => mending !== null).filter(isChange);
    return Promise.all(
      all.map((evidence, index) => {
        const { prompt, others } = marks[index];
        const paint = {
          mask: prompt.mask,
          own: prompt.paint,
          against: prompt.exclude ? [...others, prompt.exclude] : others,
        };
        return (
          evidence &&
          correctionOf(
            resources,
            evidence,
            mendings[index],
            changes.filter((other) => other !== mendings[index]),
            paint,
          )
        );
      }),
    );
  }
}
