import { inSpan, locatedObjects, type ClipMarks } from '../../marks/marks';
import type { Workshop } from '../workshop';
import { evidenceBetween, type Evidence, type Surroundings } from './evidence';
import type { Timeline } from './gaps';
import { correctedMask } from './key-masks';
import { Keys } from './keys';
import { remembered, Tracks } from './tracks';

export interface ObjectTimeline extends Timeline {
  evidenceAt(frame: number): Promise<Evidence>;
}

/** All objects of one run, and their tracks. */
export class ClipTracks {
  readonly objects: readonly Keys[];
  private readonly tracks = new Map<string, Tracks>();

  constructor(
    readonly workshop: Workshop,
    readonly marks: ClipMarks,
    private readonly signal: AbortSignal,
  ) {
    this.objects = locatedObjects(marks).map((object) => new Keys(this, object));
  }

  /**
   * An object's evidence from all keys of all objects. With `corrections`, from only those of its own, and from the
   * anchors of the others: that is what a correction rests on, so no two corrections wait for each other.
   */
  timelineOf(own: Keys, corrections?: readonly number[]): ObjectTimeline {
    const keyed = (keys: Keys): Surroundings => keys.keyedBy(corrections && keys !== own ? [] : corrections);
    const name = corrections?.length ? `${own.id} ${corrections}` : String(corrections);
    const tracks = remembered(
      this.tracks,
      name,
      () => new Tracks(this.workshop, this.objects.map(keyed), this.signal),
    );
    const [object, known] = [keyed(own), new Map<number, Promise<Evidence>>()];
    const evidenceAt = (frame: number): Promise<Evidence> =>
      remembered(known, frame, async () => {
        const key = await object.keyAt(frame);
        if (key) return { sighting: key.sighting, point: null };
        const evidence = await evidenceBetween(this.workshop, tracks, object, frame);
        if (corrections || !own.isCorrected(frame) || !evidence.sighting || own.prompts.get(frame)?.mask)
          return evidence;
        // Marks that agreed with the earlier keys' track may still contradict a later key's.
        return {
          ...evidence,
          sighting: await correctedMask(this.workshop, own.promptAt(frame), evidence.sighting),
        };
      });
    const exists = (frame: number): boolean =>
      this.workshop.footage.has(frame) && inSpan(own, frame) && own.prompts.get(frame)?.mask?.area !== 0;
    return {
      evidenceAt,
      sightingAt: async (frame) =>
        exists(frame) || own.prompts.get(frame)?.paint ? (await evidenceAt(frame)).sighting : undefined,
      isKey: async (frame) => Boolean(await object.keyAt(frame)),
    };
  }
}
