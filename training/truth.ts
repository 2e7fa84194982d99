import { frameBounds, regionOver, type Field, type Size } from '../src-main/evidence/image/region';
import { shapeOf, type Shape } from '../src-main/evidence/image/shape';

/** One object's true mask, as 0 and 1 on the frame's pixels. */
export interface Truth extends Field {
  readonly shape: Shape | null;
}

export function truthOf(ids: Uint8Array, id: number, { width, height }: Size): Truth {
  const region = regionOver(frameBounds({ width, height }), 1);
  const data = new Float32Array(ids.length);
  for (let i = 0; i < ids.length; i++) if (ids[i] === id) data[i] = 1;
  return { region, data, shape: shapeOf({ region, data }) };
}
