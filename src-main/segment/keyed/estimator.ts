import { createHash } from 'node:crypto';
import type { ColourKey } from '../../evidence/colour-key';
import { cellCount, frameBounds, regionOver } from '../../evidence/image/region';
import { SURE } from '../../evidence/score';
import { framesOf, inSpan, marksOfObject, promptsInForce, type ClipMarks } from '../../marks/marks';
import { stamp, type Stencil } from '../../marks/stencil';
import { absence, type Activity, type Answer, type Estimators } from '../estimator';
import { remembered } from '../memo';
import { EVEN_SCORE } from '../posterior/probits';
import type { Resources } from '../resources';
import type { SpanDiagnostics } from '../result';
import { KEYED_OBJECT, type Settings } from '../settings';
import { sweepsDone } from '../workers/control';
import { modelOf, type Model } from './model';
import { drawsFrom, sampleSpan, type SpanPosterior } from './span-posterior';
import { shareOf, spansOf, type SampledSpan } from './spans';

/** A clip with no more pixels than this is one grid with a vertex for each pixel, as in the paper. */
const MOST_VERTICES = 4_000_000;
/** In a larger clip, a frame has at most this many vertices, and this many frames share a grid. */
const FRAME_VERTICES = 65_536;
const SPAN_FRAMES = 40;
const SPAN_OVERLAP = 12;
/** Even odds, but on the background's side of the default threshold. */
const UNOBSERVED_SCORE = EVEN_SCORE - 0.001;

/** The object of a colour key: the paper's model, in which marks are labels like any other. */
export function keyedEstimators(
  resources: Resources,
  marks: ClipMarks,
  key: ColourKey,
  settings: Settings,
  { control }: Activity,
): Estimators {
  const { footage, pool, memo } = resources;
  const { size, count } = footage;
  const whole = cellCount(size) * count <= MOST_VERTICES;
  const window = regionOver(frameBounds(size), 1, whole ? Infinity : FRAME_VERTICES);
  const spans = spansOf(count, whole ? count : SPAN_FRAMES, SPAN_OVERLAP);
  const object = marksOfObject(marks, KEYED_OBJECT);
  const prompts = promptsInForce(object);
  const [asked, sampled] = [
    new Map<SampledSpan, Promise<SpanPosterior>>(),
    new Map<SampledSpan, SpanPosterior>(),
  ];
  const modelFor = (span: SampledSpan): Model =>
    modelOf({ frames: span.count, rows: window.height, columns: window.width }, settings);

  /** A frame's marks as labels, the later ones over the earlier. */
  function paintAt(frame: number): [Stencil, 1 | -1][] {
    const { mask, exclude, paint } = prompts.get(frame) ?? {};
    const rivals = marks.objects.map(({ id, prompts }) =>
      id === object.id ? undefined : prompts.get(frame)?.paint,
    );
    const stencils = [mask, marks.background.get(frame), exclude, ...rivals, paint];
    return stencils.flatMap((own): [Stencil, 1 | -1][] =>
      own ? [[own, own === mask || own === paint ? 1 : -1]] : [],
    );
  }

  const nameAt = (frame: number): unknown[] =>
    inSpan(object, frame)
      ? [key, !prompts.get(frame)?.mask, paintAt(frame).map(([{ hash }, sign]) => [hash, sign])]
      : [];

  async function labelsAt(frame: number): Promise<Int8Array> {
    if (!inSpan(object, frame)) return new Int8Array(cellCount(window)).fill(-1);
    const paint = paintAt(frame);
    const plane =
      paint.length > 0 ? new Int8Array(cellCount(size)).fill(prompts.get(frame)?.mask ? -1 : 0) : null;
    for (const [stencil, sign] of paint) stamp(plane!, size, stencil, sign);
    return pool.run('colourLabels', await footage.frame(frame), key, plane, window);
  }

  async function posteriorOf(span: SampledSpan): Promise<SpanPosterior> {
    const [model, names] = [
      modelFor(span),
      framesOf({ first: span.first, last: span.first + span.count - 1 }).map(nameAt),
    ];
    const name = [
      'span',
      span.first,
      model,
      createHash('sha256').update(JSON.stringify(names)).digest('base64'),
    ];
    const posterior = await memo.get(name, () =>
      sampleSpan(resources, model, [object.id, span.first], labelsAt, control),
    );
    sampled.set(span, posterior);
    return posterior;
  }

  async function answer(frame: number): Promise<Answer> {
    if (!inSpan(object, frame)) return absence();
    const unpainted = { present: true, paint: { against: [] } };
    if (settings.evidenceOnly) {
      const scoreOf = (label: number): number => (label ? SURE * label : UNOBSERVED_SCORE);
      const field: Answer['field'] = async () => ({
        score: { region: window, data: Float32Array.from(await labelsAt(frame), scoreOf) },
        spread: null,
      });
      return { ...unpainted, key: nameAt(frame), field, doubt: 0 };
    }
    const sources = await Promise.all(
      spans
        .map((span) => ({ span, share: shareOf(span, frame, count, SPAN_OVERLAP) }))
        .filter(({ share }) => share > 0)
        .map(async ({ span, share }) => ({
          ...(await remembered(asked, span, () => posteriorOf(span))),
          share,
        })),
    );
    return {
      ...unpainted,
      key: sources.map(({ draws, share }) => [draws.id, share]),
      field: async () => ({
        window,
        sources: sources.map((own) => ({
          grid: own.model.grid,
          frame: frame - own.first,
          draws: drawsFrom(own, own.share),
        })),
      }),
      doubt: sources.reduce((sum, { doubt, first, share }) => sum + share * doubt[frame - first], 0),
    };
  }

  const { chains, chain } = modelFor(spans[0]);
  const diagnostics = (): SpanDiagnostics[] =>
    spans.flatMap((span) =>
      sampled.has(span)
        ? { objectId: object.id, firstFrame: span.first, ...sampled.get(span)!.diagnostics }
        : [],
    );
  return {
    objects: [{ id: object.id, answer, preview: async () => null, diagnostics }],
    slow: new Promise(() => {}),
    progress: () => Math.min(1, sweepsDone(control) / (spans.length * chains * chain.iterations)),
  };
}
