import type { ColourKey } from '../evidence/colour-key';
import { cellCount, frameBounds, regionOver } from '../evidence/image/region';
import { inSpan, marksOfObject, promptsInForce, type ClipMarks } from '../marks/marks';
import { stamp } from '../marks/stencil';
import { absence, type Observer } from './observer';
import { modelOf } from './posterior/model';
import type { Settings } from './settings';
import type { Workshop } from './workshop';

/** A clip with no more pixels than this is one grid with a vertex for each pixel, as in the paper. */
const MOST_VERTICES = 4_000_000;
/** In a larger clip, a frame has at most this many vertices, and this many frames share a grid. */
const FRAME_VERTICES = 65_536;
const SPAN_FRAMES = 40;
const SPAN_OVERLAP = 12;
const MODES_PER_FRAME = 250;
const ITERATIONS = 500;

/** Labels for object 1 from the colour key: the paper's model, in which marks are labels like any other. */
export function keyedObserver(
  { footage, pool }: Workshop,
  marks: ClipMarks,
  key: ColourKey,
  settings: Settings,
): Observer {
  const whole = cellCount(footage.size) * footage.count <= MOST_VERTICES;
  const window = regionOver(frameBounds(footage.size), 1, whole ? Infinity : FRAME_VERTICES);
  const object = marksOfObject(marks, 1);
  const prompts = promptsInForce(object);
  return {
    id: 1,
    spanFrames: whole ? footage.count : SPAN_FRAMES,
    overlap: SPAN_OVERLAP,
    modelFor: (frames) =>
      modelOf({ frames, rows: window.height, columns: window.width }, settings, {
        timeWeight: 1,
        maxModes: Math.min(MODES_PER_FRAME * Math.max(frames, 8), MODES_PER_FRAME * SPAN_FRAMES),
        iterations: ITERATIONS,
        q: 2,
      }),
    async observe(frame) {
      if (!inSpan(object, frame)) return absence(cellCount(window));
      const { size } = footage;
      const { mask, exclude, paint } = prompts.get(frame) ?? {};
      const against = [
        marks.background.get(frame),
        exclude,
        ...marks.objects.map((other) => (other.id === 1 ? undefined : other.prompts.get(frame)?.paint)),
      ].filter((stencil) => stencil !== undefined);
      const painted = (): Int8Array => {
        const plane = stamp(new Int8Array(cellCount(size)).fill(mask ? -1 : 0), size, mask, 1);
        return stamp(
          against.reduce((rest, stencil) => stamp(rest, size, stencil, -1), plane),
          size,
          paint,
          1,
        );
      };
      const marked = mask || paint || against.length > 0;
      return {
        key: [key, [mask, paint, ...against].map((stencil) => stencil?.hash)],
        window,
        labels: async () =>
          pool.run('colourLabels', await footage.frame(frame), key, marked ? painted() : null, window),
        score: null,
        doubt: 0,
        paint: { against: [] },
      };
    },
    preview: async () => null,
  };
}
