import type { Size } from '../geometry';
import type { ClipMarks } from '../marks/marks';
import { newContent } from '../project/content';
import { exclude, paint, stencilOfDrawing } from '../project/frame-edits';

/** A click in the middle of a frame and one that corrects it: marks for a run whose only use is to warm the engine. */
export function warmUpMarks(frame: number, size: Size): ClipMarks {
  const [click, correction] = [0, 3].map((offset) =>
    stencilOfDrawing(
      { kind: 'stroke', points: [{ x: size.width / 2 + offset, y: size.height / 2, radius: 1 }] },
      size,
    ),
  );
  return exclude(paint(newContent(), frame, click, 1), frame, correction, 1).marks;
}
