import { expect, it } from 'vitest';
import { suggestFrame } from '../../src-main/segment/suggestion';

const doubts = (at) => Array.from({ length: 100 }, (_, frame) => at(frame));

it('prefers a run of doubtful frames to a single one', () => {
  const frame = suggestFrame(
    doubts((t) => (t === 20 ? 0.5 : t >= 60 && t < 80 ? 0.4 : 0.05)),
    [0],
  );
  expect(frame).toBeGreaterThanOrEqual(60);
  expect(frame).toBeLessThan(80);
});

it('prefers, among equal doubts, a frame far from any mark', () => {
  expect(
    Math.abs(
      suggestFrame(
        doubts(() => 0.1),
        [0, 20, 99],
      ) - 60,
    ),
  ).toBeLessThan(6);
});

it('has no suggestion when every frame is marked, sure or unanswered', () => {
  expect(suggestFrame([0.3, 0, null], [0])).toBeNull();
});

it('passes over the frames of an occlusion for one beside them', () => {
  const frame = suggestFrame(
    doubts((t) => (t >= 58 && t <= 62 ? 0.9 : 0.1)),
    [0],
  );
  expect(Math.abs(frame - 60)).toBeGreaterThan(2);
  expect(Math.abs(frame - 60)).toBeLessThan(15);
});
