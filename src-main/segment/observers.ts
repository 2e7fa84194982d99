import { InputError } from '../input-error';
import { inSpan, locatedObjects, marksOfObject, promptsInForce, hashOfPrompt } from '../marks/marks';
import type { ClipMarks, ObjectMarks } from '../marks/marks';
import { BACKGROUND, type FrameMarks, type Marks } from '../marks/planes';
import { stamp } from '../marks/stencil';
import { keyedObserver } from './keyed-observer';
import type { Observation, Observer } from './observer';
import type { Settings } from './settings';
import { trackedObserver } from './tracked/tracked-observer';
import type { Workshop } from './workshop';

/** The marks as one object sees them, as planes. */
function planesFor({ memo, footage: { size } }: Workshop, marks: ClipMarks, object: ObjectMarks): Marks {
  const { id } = object;
  const prompts = promptsInForce(object);
  const frames = [...new Set([...prompts.keys(), ...marks.background.keys()])].sort((a, b) => a - b);
  const planesAt = (frame: number): FrameMarks => {
    const { paint, exclude, box, mask } = prompts.get(frame) ?? {};
    const rivals = marks.objects.map((other) => other !== object && other.prompts.get(frame)?.paint);
    const against = [marks.background.get(frame), exclude, ...rivals].flatMap((stencil) => stencil || []);
    const name = ['planes', id, hashOfPrompt(prompts.get(frame)), against.map(({ hash }) => hash)];
    return memo.get(name, () => {
      const blank = (): Uint8Array => new Uint8Array(size.width * size.height);
      const strokes = blank().fill(box ? BACKGROUND : 0);
      for (let y = 0; box && y < box.height; y++) {
        const start = (box.y + y) * size.width + box.x;
        strokes.fill(0, start, start + box.width);
        if (!paint && Math.abs(y - box.height / 2) <= box.height / 8 + 0.5)
          strokes.fill(id, start + Math.floor((3 * box.width) / 8), start + Math.ceil((5 * box.width) / 8));
      }
      for (const stencil of against) stamp(strokes, size, stencil, BACKGROUND);
      return {
        ...((paint || box || against.length > 0) && { strokes: stamp(strokes, size, paint, id) }),
        ...(mask && { mask: stamp(blank(), size, mask, id) }),
      };
    });
  };
  return new Map(frames.filter((frame) => inSpan(object, frame)).map((frame) => [frame, planesAt(frame)]));
}

/** An observer that finds nothing outside its object's span. */
function withinSpan(observer: Observer, object: ObjectMarks): Observer {
  const { rows, columns } = observer.modelFor(1).grid;
  const absent: Observation = {
    key: ['absent'],
    window: null,
    labels: async () => new Int8Array(rows * columns).fill(-1),
    detail: null,
    drift: 0,
    paint: undefined,
  };
  return {
    ...observer,
    observe: async (frame) => (inSpan(object, frame) ? observer.observe(frame) : absent),
    glance: async (frame) => (inSpan(object, frame) ? observer.glance(frame) : absent),
  };
}

/** A source of labels for each object that there is something to look for, by ascending id. */
export async function observersFor(
  workshop: Workshop,
  marks: ClipMarks,
  settings: Settings,
  signal: AbortSignal,
): Promise<Observer[]> {
  const { keyColor, backgroundColor, keyTolerance } = settings;
  if (keyColor || backgroundColor) {
    if (!backgroundColor || keyColor?.toLowerCase() === backgroundColor.toLowerCase()) {
      throw new InputError(
        "The colour key needs the background's colour alone, or two different colours: one for the object and one for the background.",
      );
    }
    const object = marksOfObject(marks, 1);
    const key = { keyColor, backgroundColor, keyTolerance };
    return [withinSpan(keyedObserver(workshop, planesFor(workshop, marks, object), key, settings), object)];
  }
  return Promise.all(
    locatedObjects(marks).map(async (object) => {
      const planes = planesFor(workshop, marks, object);
      return withinSpan(await trackedObserver(workshop, planes, object.id, settings, signal), object);
    }),
  );
}
