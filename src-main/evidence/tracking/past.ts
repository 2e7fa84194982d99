import { clamp } from '../image/region';

/** What has happened to the content of each cell of a score. It is carried along by the flow. */
export interface Past {
  /** How steadily it has moved with the background: from 0 to -1. */
  readonly stillness: Float32Array;
  /** How surely it is the very stuff that was marked on the key frame: from 0 to 1. */
  readonly descent: Float32Array;
}

/** The share of its stillness that a cell keeps from one frame to the next. */
const STILLNESS_KEPT = 0.8;
/** The share of its descent that a cell keeps where the flow is unreliable. */
const DESCENT_KEPT = 0.4;
/** The score on a key frame at which a cell's descent is certain. */
const CERTAIN = 6;

export const pastAtKey = (score: Float32Array): Past => ({
  stillness: new Float32Array(score.length),
  descent: score.map((value) => clamp(value / CERTAIN, 0, 1)),
});

export function pastAfter(past: Past, reliable: Uint8Array, moving: Float32Array): Past {
  const [stillness, descent] = [new Float32Array(moving.length), new Float32Array(moving.length)];
  for (let i = 0; i < moving.length; i++) {
    stillness[i] =
      STILLNESS_KEPT * reliable[i] * past.stillness[i] + (1 - STILLNESS_KEPT) * Math.min(0, moving[i]);
    descent[i] = past.descent[i] * (reliable[i] ? 1 : DESCENT_KEPT);
  }
  return { stillness, descent };
}
