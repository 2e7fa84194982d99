// Which marks are keys, and start tracks. All others are labels for the sampler.
import { maskIou } from '../../evidence/score';
import { anchorsOf, isMadeByHand, turnOf } from '../../marks/anchors';
import { locatedObjects, locates, type ClipMarks, type ObjectMarks, type Prompt } from '../../marks/marks';
import { remembered } from '../memo';
import type { Resources } from '../resources';
import { mendingOf } from './corrections';
import { Timeline } from './evidence';
import { endsOfGap, soundEvidence } from './gaps';
import { anchorMask, marksAt } from './key-masks';
import { doubtOf, USUAL_DOUBT, type SoftMask } from './mask';
import { Tracks, type Key, type Keyed } from './tracks';

/** Marks start tracks if they change over this share of the object; an accepted mask, if it differs by this much. */
const MOST_CHANGE = { marks: 0.5, accepted: 0.03 };
/** The object's size is its largest on the frames this far away, since a half-hidden one makes a poor key. */
const AROUND = [-8, -4, -1, 1, 4, 8];

const saysAbsent = (prompt?: Prompt): boolean => Boolean(prompt?.mask && !prompt.omitted && !locates(prompt));

/** A run's keys, and the evidence from them. They grow as marks turn out to change much of a mask. */
export class Keys {
  readonly objects: readonly ObjectMarks[];
  /** In the order of `objects`. They are replaced whenever a key is added. */
  timelines: readonly Timeline[] = [];
  private settling?: Promise<void>;

  constructor(
    private readonly resources: Resources,
    private readonly marks: ClipMarks,
    private readonly onStep: () => void,
  ) {
    this.objects = locatedObjects(marks);
    this.trackFrom(this.objects.map((object) => this.anchored(object)));
  }

  /** Resolves once all keys are known. A mark answers what the earlier ones showed, so they are judged in order. */
  settled(): Promise<void> {
    return (this.settling ??= (async () => {
      for (const [frame, indices] of this.otherMarks()) {
        const found = await Promise.all(indices.map((index) => this.keyFor(index, frame)));
        if (!found.some(Boolean)) continue;
        this.trackFrom(
          this.timelines.map(({ object }, index) => {
            const key = found[indices.indexOf(index)];
            if (!key) return object;
            const keys = [...object.keys, [frame, async () => key] as const];
            return { ...object, keys: new Map(keys.sort(([a], [b]) => a - b)) };
          }),
        );
      }
    })());
  }

  private trackFrom(objects: readonly Keyed[]): void {
    const tracks = new Tracks(this.resources, objects, this.onStep);
    this.timelines = objects.map((object) => new Timeline(this.resources, tracks, object));
  }

  private anchored(object: ObjectMarks): Keyed {
    const [anchors, known] = [anchorsOf(object, this.marks.background), new Map<number, Promise<Key>>()];
    const keyAt = async (frame: number): Promise<Key> => {
      const own = marksAt(this.marks, object, frame, true);
      const prompt = locates(own.prompt) ? own.prompt : { mask: object.locks.get(frame)!.mask };
      const mask = await anchorMask(this.resources, { ...own, prompt });
      return {
        frame,
        mask,
        doubt: prompt.mask ? (isMadeByHand(prompt) ? USUAL_DOUBT : 0) : mask ? doubtOf(mask) : 0,
      };
    };
    return {
      id: object.id,
      span: object.span,
      anchors,
      keys: new Map(anchors.map((frame) => [frame, () => remembered(known, frame, () => keyAt(frame))])),
      isAbsent: (frame) => saysAbsent(object.prompts.get(frame)) && !anchors.includes(frame),
    };
  }

  /** The marked frames that are no anchors, each with the objects concerned, in the order in which they were marked. */
  private otherMarks(): [number, number[]][] {
    const all = this.objects.flatMap(({ prompts, locks }, index) => {
      const timeline = this.timelines[index];
      const frames = new Set([...prompts.keys(), ...locks.keys(), ...this.marks.background.keys()]);
      return [...frames]
        .filter((frame) => timeline.covers(frame) && !timeline.isKey(frame))
        .map((frame) => {
          const remoteness = Math.min(...timeline.object.anchors.map((anchor) => Math.abs(anchor - frame)));
          return { index, frame, remoteness, turn: turnOf(prompts.get(frame)) };
        });
    });
    const groups: [number, number[]][] = [];
    for (const { frame, index } of all.sort(
      (a, b) => a.turn - b.turn || a.remoteness - b.remoteness || a.frame - b.frame,
    ))
      if (groups.at(-1)?.[0] === frame) groups.at(-1)![1].push(index);
      else groups.push([frame, [index]]);
    return groups;
  }

  /** The key that an object's marks on a frame make; null if they are labels. */
  private async keyFor(index: number, frame: number): Promise<Key | null> {
    const { resources, timelines } = this;
    const [object, timeline] = [this.objects[index], timelines[index]];
    const [own, lock] = [marksAt(this.marks, object, frame), object.locks.get(frame)?.mask];
    const { prompt } = own;
    const [tracked, point] = [await timeline.at(frame), await timeline.leadAt(frame)];
    if (prompt.omitted && !locates(prompt)) {
      const overrules: Key['overrules'] = (at) =>
        Math.abs(frame - at.frame) < Math.abs(at.frame - at.origin.frame);
      return tracked && { frame, mask: null, doubt: 0, overrules };
    }
    // A bridged frame makes a poor key, unless the object is plainly there and the user points to it.
    const isBridged =
      !(await soundEvidence(timeline, frame)) && (await endsOfGap(timeline, resources.footage, frame));
    if (isBridged && (!locates(prompt) || (await resources.footage.isDamaged(frame)))) return null;

    const { before, after } = await mendingOf(
      resources,
      own,
      index,
      await Promise.all(timelines.map((other) => other.at(frame))),
    );
    const around = await Promise.all(AROUND.map((offset) => timeline.firstAt(frame + offset)));
    const changes = (mask: SoftMask, most: number): boolean => {
      if (!before) return true;
      const iou = resources.memo.get(['iou', before.score.id, mask.score.id], () =>
        maskIou(mask.score.get(), before.score.get()),
      );
      const union = (before.shape.area + mask.shape.area) / (1 + iou);
      return (1 - iou) * union > most * Math.max(union, ...around.map((other) => other?.shape.area ?? 0));
    };
    if (
      after &&
      changes(after, prompt.mask && prompt.role !== 'label' ? MOST_CHANGE.accepted : MOST_CHANGE.marks)
    )
      return {
        frame,
        mask: after,
        doubt: Math.min(tracked?.doubt ?? 1, prompt.mask ? USUAL_DOUBT : doubtOf(after)),
      };
    if (before && !after) {
      // If a search had found what was erased, that was never the object.
      const since = point?.latest.since;
      return {
        frame,
        mask: null,
        doubt: 0,
        overrules: (at) => since !== at.origin.frame && since === at.latest.since,
      };
    }
    const mask = lock?.area && (await anchorMask(resources, { frame, prompt: { mask: lock }, others: [] }));
    return mask && changes(mask, MOST_CHANGE.marks) ? { frame, mask, doubt: 0 } : null;
  }
}
