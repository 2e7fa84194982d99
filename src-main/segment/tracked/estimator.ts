// From marks to answers for tracked objects: keys, then two tracks, then the labels that correct them.
import { cropFor } from '../../evidence/image/crop';
import type { Field } from '../../evidence/image/region';
import { needsRefining } from '../../evidence/outline';
import { markedFrames, promptsInForce, type ClipMarks } from '../../marks/marks';
import { subtract, union } from '../../marks/stencil';
import { absence, type Activity, type Answer, type Estimator, type Estimators } from '../estimator';
import { remembered } from '../memo';
import type { Effect } from '../posterior/effect';
import { labelModelOf } from '../posterior/label-grid';
import type { Overrides } from '../posterior/latent';
import type { Resources } from '../resources';
import type { SpanDiagnostics } from '../result';
import type { Settings } from '../settings';
import type { Stored } from '../store';
import { Carrier } from './carrier';
import { Corrections, type Correction } from './corrections';
import { spreadIn, type Evidence, type Timeline } from './evidence';
import { bridge, endsOfGap, isLost, soundEvidence } from './gaps';
import { mendingClicks } from './key-masks';
import { Keys } from './keys';
import { softMaskOf } from './mask';

/** Once a track is lost, the object is as likely to be there as not. */
const LOST_DOUBT = 0.5;
/** The share of a run's time that tracking takes, roughly. */
const TRACKING_SHARE = 0.9;

/** Evidence with the labels taken in. */
interface Posterior extends Evidence {
  /** Where labels have narrowed it. */
  readonly spread?: Stored<Field>;
  readonly source?: Answer['source'];
}

/** What the objects of one run share. */
interface Shared {
  readonly resources: Resources;
  readonly marks: ClipMarks;
  readonly marked: ReadonlySet<number>;
  readonly settings: Settings;
  readonly activity: Activity;
  readonly keys: Keys;
  /** Of the final evidence, and of the first that is at hand. */
  readonly corrections: Record<'final' | 'first', Corrections>;
  readonly slow: Promise<void>;
}

/** What a frame was last answered with. It is kept under the first track's mask, and serves while that stands. */
interface Latest {
  readonly evidence: Evidence;
  readonly effect: Stored<Effect> | null;
}

const latestName = ({ score }: Evidence): unknown[] => ['latest', score.id];

class TrackedEstimator implements Estimator {
  readonly id: number;
  private readonly prompts: ReturnType<typeof promptsInForce>;
  private readonly absences: number[];
  private readonly posteriors = new Map<number, Promise<Posterior | null>>();
  private carrier?: Carrier;

  constructor(
    private readonly shared: Shared,
    private readonly index: number,
  ) {
    const object = shared.keys.objects[index];
    [this.id, this.prompts] = [object.id, promptsInForce(object)];
    this.absences = [...this.prompts].filter(([, { mask }]) => mask?.area === 0).map(([frame]) => frame);
  }

  private get timeline(): Timeline {
    return this.shared.keys.timelines[this.index];
  }

  async answer(frame: number): Promise<Answer> {
    const { resources, keys, settings } = this.shared;
    await keys.settled();
    const posterior = await this.posteriorAt(frame);
    if (posterior) return this.answerOf(frame, posterior);
    const ends = await endsOfGap(this.timeline, resources.footage, frame);
    if (!ends)
      return this.answerOf(frame, null, await isLost(this.timeline, resources.footage, frame, this.absences));
    if (settings.evidenceOnly) return this.answerOf(frame, null, true);
    const masks = await Promise.all(
      ends.map(async (end) => ({
        ...((await this.posteriorAt(end)) ?? (await this.timeline.at(end))!),
        frame: end,
      })),
    );
    return this.answerOf(frame, await bridge(resources, frame, masks));
  }

  /** The first track with the frame's own marks, and with what was carried here in the last run if that track stands. */
  async preview(frame: number): Promise<Answer> {
    const { resources, keys, corrections, slow } = this.shared;
    await Promise.race([keys.settled(), slow]);
    const first = await this.timeline.firstAt(frame);
    const latest = first && resources.memo.peek<Latest>(latestName(first));
    const evidence = latest?.evidence ?? first;
    const correction = await corrections.first.at(this.index, frame);
    return this.answerOf(
      frame,
      evidence && (await this.withLabels(frame, evidence, correction, latest?.effect ?? null)),
    );
  }

  diagnostics(): SpanDiagnostics[] {
    return this.shared.settings.evidenceOnly ? [] : this.carrierOf().diagnostics();
  }

  private carrierOf(): Carrier {
    const { resources, marked, corrections, settings, activity } = this.shared;
    const correctionAt = (frame: number): Promise<Correction | null> =>
      corrections.final.at(this.index, frame);
    return (this.carrier ??= new Carrier(
      resources,
      this.timeline,
      marked,
      correctionAt,
      labelModelOf(settings),
      activity.control,
    ));
  }

  private posteriorAt(frame: number): Promise<Posterior | null> {
    const { resources, corrections, settings } = this.shared;
    return remembered(this.posteriors, frame, async () => {
      const evidence = await soundEvidence(this.timeline, frame);
      if (!evidence) return null;
      const [first, correction, effect] = await Promise.all([
        this.timeline.firstAt(frame),
        corrections.final.at(this.index, frame),
        settings.evidenceOnly ? null : this.carrierOf().effectAt(frame),
      ]);
      if (first) resources.memo.set<Latest>(latestName(first), { evidence, effect });
      return this.withLabels(frame, evidence, correction, effect);
    });
  }

  private async withLabels(
    frame: number,
    evidence: Evidence,
    correction: Correction | null,
    effect: Stored<Effect> | null,
  ): Promise<Posterior | null> {
    const { memo, pool, store } = this.shared.resources;
    const source = this.timeline.isKey(frame) ? 'key' : correction?.bounds ? 'label' : undefined;
    if (!effect && !correction?.bounds) return { ...evidence, source };
    return memo.get(['posterior', evidence.score.id, correction?.planes.id, effect?.id, source], async () => {
      const { score, mended } = correction?.bounds
        ? correction.planes.get()
        : { score: evidence.score.get(), mended: null };
      const given = effect && (await pool.run('withEffect', score, spreadIn(evidence), effect.get(), mended));
      const mask = softMaskOf(store, given?.score ?? score, evidence.quality);
      return (
        mask && {
          ...evidence,
          ...mask,
          doubt: evidence.doubt * Math.min(1, mask.error / evidence.error || 1),
          spread: given ? store.put(given.spread) : undefined,
          source: source ?? (given?.turned ? 'carried' : undefined),
        }
      );
    });
  }

  private paintAt(frame: number): Overrides {
    const { marks, resources } = this.shared;
    const prompt = this.prompts.get(frame) ?? {};
    const { mask, paint, exclude, added, removed } = prompt;
    const against = [marks.background.get(frame), exclude, removed].filter(
      (stencil) => stencil !== undefined,
    );
    // A whole mask is served as it is, unless clicks on it have mended it.
    const isExact = mendingClicks(prompt, resources.footage.size).length === 0;
    return {
      mask: isExact ? mask : undefined,
      against,
      own: added || removed ? union(subtract(paint, removed), added) : paint,
    };
  }

  private answerOf(frame: number, posterior: Posterior | null, isLost = false): Answer {
    const { resources, settings } = this.shared;
    const paint = this.paintAt(frame);
    if (!posterior) return absence(isLost && !paint.mask ? LOST_DOUBT : 0, paint);
    const { evidenceOnly, seed } = settings;
    return {
      key: [posterior.score.id, evidenceOnly || seed],
      async field(forPixels) {
        const score = posterior.score.get();
        const spread = evidenceOnly ? null : { ...(posterior.spread?.get() ?? spreadIn(posterior)), seed };
        const isRefined = forPixels && needsRefining(score.region);
        return {
          score,
          spread,
          crop: isRefined ? cropFor(await resources.footage.frame(frame), score.region) : undefined,
        };
      },
      present: paint.mask?.area !== 0 || Boolean(paint.own),
      doubt: posterior.doubt,
      source: posterior.source,
      paint,
    };
  }
}

export function trackedEstimators(
  resources: Resources,
  marks: ClipMarks,
  settings: Settings,
  activity: Activity,
): Estimators {
  let [steps, onSlow] = [0, (): void => {}];
  const slow = new Promise<void>((resolve) => (onSlow = resolve));
  const keys = new Keys(resources, marks, () => {
    activity.signal.throwIfAborted();
    steps++;
    onSlow();
  });
  const atHand = async (timeline: Timeline, frame: number): Promise<Evidence | null> => {
    const first = await timeline.firstAt(frame);
    return first && (resources.memo.peek<Latest>(latestName(first))?.evidence ?? first);
  };
  const marked = new Set(markedFrames(marks));
  const corrections = {
    final: new Corrections(resources, marks, marked, keys, (timeline, frame) => timeline.at(frame)),
    first: new Corrections(resources, marks, marked, keys, atHand),
  };
  const shared = { resources, marks, marked, settings, activity, keys, corrections, slow };
  return {
    objects: keys.objects.map((_, index) => new TrackedEstimator(shared, index)),
    slow,
    progress: () => TRACKING_SHARE * Math.min(1, steps / (2 * resources.footage.count * keys.objects.length)),
  };
}
