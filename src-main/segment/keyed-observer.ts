import type { ColourKey } from '../evidence/colour-key';
import { cellCount, frameBounds, regionOver } from '../evidence/image/region';
import { paintOf } from '../evidence/keys/paint';
import type { Marks } from '../marks/planes';
import type { Observer } from './observer';
import { modelOf } from './posterior/model';
import type { Settings } from './settings';
import { marksKey } from './tracked/keys';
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
  marks: Marks,
  key: ColourKey,
  settings: Settings,
): Observer {
  const whole = cellCount(footage.size) * footage.count <= MOST_VERTICES;
  const window = regionOver(frameBounds(footage.size), 1, whole ? Infinity : FRAME_VERTICES);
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
      const own = marks.get(frame);
      return {
        key: [key, ...marksKey(own)],
        window,
        labels: async () =>
          pool.run(
            'colourLabels',
            await footage.frame(frame),
            key,
            own ? paintOf(own, 1, footage.size) : null,
            window,
          ),
        detail: null,
        drift: 0,
        paint: undefined,
      };
    },
    glance: async () => null,
  };
}
