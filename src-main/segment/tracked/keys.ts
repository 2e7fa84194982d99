import { inSpan, locates, promptsInForce } from '../../marks/marks';
import type { FrameSpan, ObjectMarks, Prompt } from '../../marks/marks';
import type { Surroundings } from './evidence';
import { bridgeOver } from './gaps';
import { anchorMask, correctedMask, mendingClicks, overlapOf, type FramePrompt } from './key-masks';
import type { ClipTracks } from './clip-tracks';
import type { Direction, Key } from './steps';
import { remembered } from './tracks';

/** A whole mask that has this IoU with the track only confirms it. */
const CONFIRMING_IOU = 0.97;

/**
 * One object's key frames. An anchor stands on its own: an imported mask or a box, or failing those the frame that
 * was marked first. Any other marked frame is a correction of what the keys settled before it track to there. That
 * goes for accepted masks and locks too, so one that agrees with the track changes no other frame.
 */
export class Keys {
  readonly id: number;
  readonly span?: FrameSpan;
  readonly prompts: ReadonlyMap<number, Prompt>;
  private readonly anchors: readonly number[];
  /** In the order in which they are settled. */
  private readonly corrections: readonly number[];
  /** The anchors' prompts as they were before any lock, so that locking an anchor leaves its tracks as they are. */
  private readonly unlocked: ReadonlyMap<number, Prompt>;
  private readonly resolved = new Map<number, Promise<Key | null>>();

  constructor(
    private readonly clip: ClipTracks,
    object: ObjectMarks,
  ) {
    [this.id, this.span, this.prompts] = [object.id, object.span, promptsInForce(object)];
    const { background } = clip.marks;
    const turnAt = (frame: number): number =>
      Math.min(...(object.prompts.get(frame)?.order ?? []).map(({ turn }) => turn));
    // Marks from files have no order, so there the frame with most paint counts as the first.
    const amount = (frame: number): number =>
      (this.prompts.get(frame)?.paint?.area ?? 0) + (background.get(frame)?.area ?? 0) / 4;
    const located = [...this.prompts.keys()].filter((frame) => locates(this.prompts.get(frame)!));
    const prompted = located.filter((frame) => locates(object.prompts.get(frame) ?? {}));
    const standing = prompted.filter((frame) => {
      const { mask, box } = object.prompts.get(frame)!;
      return mask?.area ? turnAt(frame) === Infinity : box;
    });
    const first = prompted.sort((a, b) => turnAt(a) - turnAt(b) || amount(b) - amount(a)).slice(0, 1);
    this.anchors = [standing, first, located].find((frames) => frames.length > 0)!;
    this.unlocked = new Map(
      this.anchors
        .filter((frame) => prompted.includes(frame))
        .map((frame) => [frame, object.prompts.get(frame)!]),
    );

    const remoteness = (frame: number): number =>
      Math.min(...this.anchors.map((anchor) => Math.abs(anchor - frame)));
    this.corrections = [...new Set([...this.prompts.keys(), ...background.keys()])]
      .filter((frame) => inSpan(this, frame) && !this.anchors.includes(frame) && !this.isAbsent(frame))
      .sort((a, b) => turnAt(a) - turnAt(b) || remoteness(a) - remoteness(b) || a - b);
  }

  /** Whether the user said so of this very frame. */
  isAbsent(frame: number): boolean {
    const prompt = this.prompts.get(frame);
    return Boolean(prompt?.mask && !prompt.omitted && !locates(prompt));
  }

  promptAt(frame: number): FramePrompt {
    const { objects, background } = this.clip.marks;
    const prompt = this.prompts.get(frame) ?? {};
    // Another object's paint tells this one where it is not, but never makes a key of its own accord.
    const rivals =
      prompt.paint || prompt.box || prompt.mask ? objects.filter(({ id }) => id !== this.id) : [];
    const others = [background.get(frame), ...rivals.map(({ prompts }) => prompts.get(frame)?.paint)];
    return { frame, prompt, others: others.filter((stencil) => stencil !== undefined) };
  }

  /** The object with its anchors and these corrections as keys: all of them unless given. */
  keyedBy(corrections = this.corrections): Surroundings {
    const frames = new Set([...this.anchors, ...corrections]);
    const behind = (among: Iterable<number>, frame: number, direction: Direction): number[] =>
      [...among].filter((other) => direction * (frame - other) > 0).sort((a, b) => direction * (b - a));
    return {
      id: this.id,
      span: this.span,
      isAbsent: (frame) => this.isAbsent(frame),
      keyAt: (frame) => (frames.has(frame) ? this.keyAt(frame) : null),
      keyBefore: async (frame, direction) => {
        for (const other of behind(frames, frame, direction))
          if (await this.keyAt(other)) return this.keyAt(other);
        return null;
      },
      guideFor: (frame, direction) => {
        const [guide] = [
          ...behind(this.anchors, frame, direction > 0 ? -1 : 1),
          ...behind(this.anchors, frame, direction),
        ];
        return guide === undefined ? null : this.keyAt(guide);
      },
    };
  }

  firstAnchor(): Promise<Key | null> {
    return this.keyAt(this.anchors[0]);
  }

  /** Whether a frame's whole mask is served as it is, and not as clicks on it have mended it. */
  isExact(frame: number): boolean {
    return mendingClicks(this.prompts.get(frame) ?? {}, this.clip.workshop.footage.size).length === 0;
  }

  isCorrected(frame: number): boolean {
    return this.corrections.includes(frame);
  }

  private keyAt(frame: number): Promise<Key | null> {
    return remembered(this.resolved, frame, () => {
      const own = this.promptAt(frame);
      return this.anchors.includes(frame) ? this.anchor(own) : this.correction(own);
    });
  }

  private async anchor(own: FramePrompt): Promise<Key> {
    const { workshop } = this.clip;
    const { frame, prompt } = own;
    const before = this.unlocked.get(frame) ?? prompt;
    const sighting = await anchorMask(workshop, { ...own, prompt: before });
    const holds = before === prompt || (prompt.mask && overlapOf(prompt.mask, sighting) >= CONFIRMING_IOU);
    return { frame, sighting: holds ? sighting : await anchorMask(workshop, own) };
  }

  /** Null if the marks agree with the track, or if the frame is damaged and bridged, which would make a poor key. */
  private async correction(own: FramePrompt): Promise<Key | null> {
    const { frame, prompt } = own;
    const { workshop } = this.clip;
    const settled = this.keyedBy(this.corrections.slice(0, this.corrections.indexOf(frame)));
    const nearest = await Promise.all([settled.keyBefore(frame, 1), settled.keyBefore(frame, -1)]);
    const timeline = this.clip.timelineOf(
      this,
      nearest.flatMap((key) => (key && this.isCorrected(key.frame) ? [key.frame] : [])),
    );
    const { sighting: tracked, point } = await timeline.evidenceAt(frame);
    if (
      !tracked &&
      (await workshop.footage.isDamaged(frame)) &&
      (await bridgeOver(timeline, workshop.footage, frame))
    )
      return null;
    if (prompt.mask?.area && !prompt.paint && overlapOf(prompt.mask, tracked) >= CONFIRMING_IOU) return null;
    const omitted = prompt.mask && !locates(prompt);
    const sighting = omitted
      ? null
      : await (prompt.mask ? anchorMask(workshop, own) : correctedMask(workshop, own, tracked));
    return sighting === tracked
      ? null
      : { frame, sighting, amended: point ?? undefined, isPartial: !prompt.mask, reachesBack: omitted };
  }
}
