import { cropFor } from '../evidence/image/crop';
import type { Field } from '../evidence/image/region';
import { needsRefining } from '../evidence/outline';
import { SURE } from '../evidence/score';
import type { Observation } from './observer';
import { EVEN_SCORE } from './posterior/labels';
import type { ObjectPosterior } from './posterior/latent';
import type { SpanPosterior } from './posterior/span-posterior';
import type {
  ComputedSegmentation,
  FrameMaps,
  Measurement,
  Presence,
  Sketch,
  SpanDiagnostics,
} from './result';
import type { View } from './settings';
import { suggestFrame } from './suggestion';
import type { Workshop } from './workshop';

/** One object's answer for one frame. */
export interface Answer {
  readonly observation: Observation;
  /** Where the frame's draws come from. None if the sampler was skipped or the object is absent. */
  readonly spans: readonly { readonly span: SpanPosterior; readonly share: number }[];
}

/** Even odds, but on the background's side of the default threshold. */
const UNOBSERVED_SCORE = EVEN_SCORE - 0.001;

/** A run's result, filled in as spans finish. It holds draws, and makes maps from them on demand. */
export class LiveSegmentation implements ComputedSegmentation {
  readonly doubt: (number | null)[];
  readonly diagnostics: SpanDiagnostics[] = [];
  /** By frame, then in the order of `objectIds`. */
  private readonly answers = new Map<number, (Answer | undefined)[]>();

  constructor(
    private readonly workshop: Workshop,
    readonly objectIds: readonly number[],
    private readonly marked: readonly number[],
    private readonly evidenceOnly: boolean,
    /** Whether someone is looking at frames, whose maps then go before all other work. */
    private readonly watched: boolean,
  ) {
    this.doubt = new Array<number | null>(workshop.footage.count).fill(null);
  }

  get suggestedFrame(): number | null {
    return suggestFrame(this.doubt, this.marked);
  }

  has(frame: number): boolean {
    return this.doubt[frame] !== null && this.doubt[frame] !== undefined;
  }

  hasAnswer(frame: number, id: number): boolean {
    return this.answers.get(frame)?.[this.objectIds.indexOf(id)] !== undefined;
  }

  answer(frame: number, id: number, answer: Answer): void {
    const answers = this.answers.get(frame) ?? this.objectIds.map(() => undefined);
    answers[this.objectIds.indexOf(id)] = answer;
    this.answers.set(frame, answers);
    if (answers.every((own) => own !== undefined)) {
      this.doubt[frame] = Math.max(...answers.map((own) => doubtOf(own, frame)));
    }
  }

  fingerprint(frame: number): string {
    const inputs = this.answersAt(frame).map(({ observation, spans }) => [
      observation.key,
      observation.doubt,
      [observation.paint.mask, observation.paint.own, ...observation.paint.against].map(
        (stencil) => stencil?.hash,
      ),
      spans.map(({ span, share }) => [span.draws.id, share]),
    ]);
    return JSON.stringify([this.objectIds, inputs]);
  }

  presence(frame: number): Presence[] {
    return this.answersAt(frame).map((answer, i) => ({
      id: this.objectIds[i],
      present: isPresent(answer.observation),
      doubt: doubtOf(answer, frame),
    }));
  }

  async maps(frame: number, { threshold, level }: View): Promise<FrameMaps> {
    const { pool, footage } = this.workshop;
    const input = [await this.posteriorsAt(frame), footage.size, { threshold, level }] as const;
    return pool[this.watched ? 'run' : 'runWhenIdle']('renderFrame', ...input);
  }

  async measure(frame: number, { threshold, level }: View): Promise<readonly Measurement[]> {
    const { pool, footage } = this.workshop;
    return pool.runWhenIdle('measureFrame', await this.posteriorsAt(frame), footage.size, {
      threshold,
      level,
    });
  }

  async sketch(frame: number, { threshold, level }: View): Promise<Sketch | null> {
    if (this.answersAt(frame).some(({ observation }) => observation.paint.mask)) return null;
    const { pool, footage } = this.workshop;
    return pool.run('sketchFrame', await this.posteriorsAt(frame, false), footage.size, { threshold, level });
  }

  private answersAt(frame: number): Answer[] {
    if (!this.has(frame)) throw new Error(`Frame ${frame} has no result yet.`);
    return this.answers.get(frame) as Answer[];
  }

  private async posteriorsAt(frame: number, withPixels = true): Promise<ObjectPosterior[]> {
    const posteriors = this.answersAt(frame).map(async (answer, i) => {
      const { window, paint } = answer.observation;
      const tracked = answer.observation.score?.get();
      const refined = withPixels && tracked && !paint.mask && needsRefining(tracked.region);
      const score = tracked ?? (this.evidenceOnly ? await labelScore(answer.observation) : null);
      return {
        id: this.objectIds[i],
        window,
        sources: answer.spans.map(({ span, share }) => ({
          grid: span.model.grid,
          frame: frame - span.first,
          draws: drawsFrom(span, share),
        })),
        spread: answer.spans[0]?.span.model.sharedError?.spread ?? 0,
        score,
        borrowed: answer.observation.borrowed?.get() ?? null,
        crop: refined ? cropFor(await this.workshop.footage.frame(frame), tracked.region) : null,
        paint,
        doubt: doubtOf(answer, frame),
      };
    });
    return Promise.all(posteriors);
  }
}

const isPresent = ({ window, paint }: Observation): boolean =>
  Boolean(paint.own?.area || (paint.mask ? paint.mask.area : window));

function doubtOf({ observation, spans }: Answer, frame: number): number {
  if (observation.paint.mask) return 0;
  if (observation.score) return observation.doubt;
  const undecided = spans.reduce((sum, { span, share }) => sum + share * span.doubt[frame - span.first], 0);
  return 1 - (1 - undecided) * (1 - observation.doubt);
}

/** The last `share` of a span's draws, in whole pairs. */
function drawsFrom({ draws, model }: SpanPosterior, share: number): Float32Array {
  const all = draws.get();
  const modes = model.grid.maxModes;
  return share === 1
    ? all
    : all.slice(
        all.length -
          Math.min(all.length, Math.max(1, Math.round((share * all.length) / modes / 2)) * 2 * modes),
      );
}

async function labelScore(observation: Observation): Promise<Field | null> {
  const region = observation.window;
  return (
    region && {
      region,
      data: Float32Array.from(await observation.labels(), (label) =>
        label ? SURE * label : UNOBSERVED_SCORE,
      ),
    }
  );
}
