import fc from 'fast-check';
import { expect, it } from 'vitest';
import { poolScores } from '../../src-main/evidence/pool';
import { mixedOdds } from '../../src-main/evidence/score';
import { fullPlane } from '../../src-main/segment/planes';
import { spreadOf } from '../../src-main/segment/posterior/calibration';
import { renderFrame } from '../../src-main/segment/posterior/render';
import { shapeOf } from '../../src-main/evidence/image/shape';

it('mixed odds are those of the mean probability', () => {
  const [odds, logistic] = [fc.double({ min: -8, max: 8, noNaN: true }), (x) => 1 / (1 + Math.exp(-x))];
  const property = fc.property(odds, odds, fc.double({ min: 0, max: 1, noNaN: true }), (a, b, share) => {
    const [mixed] = mixedOdds(Float32Array.of(a), Float32Array.of(b), share);
    const mean = (1 - share) * logistic(a) + share * logistic(b);
    expect(Math.abs(mixed - Math.log(mean / (1 - mean)))).toBeLessThan(0.05);
  });
  fc.assert(property, { seed: 1 });
});

it('a track that counts for little disputes little, however sure it is', () => {
  const region = { x: 0, y: 0, stepX: 1, stepY: 1, width: 4, height: 4 };
  const [inside, outside] = [8, -8].map((value) => ({ region, data: new Float32Array(16).fill(value) }));
  const disputeAt = (share) => poolScores(inside, outside, share, region).dispute.data[0];
  expect(disputeAt(0.1) / disputeAt(0.5)).toBeCloseTo(0.6);
});

it('where two tracks differ, the surer one wins and the interval is wide', () => {
  const size = { width: 60, height: 8 };
  const upTo = (end) => ({
    region: { x: 0, y: 0, stepX: 1, stepY: 1, ...size },
    data: Float32Array.from({ length: 480 }, (_, i) => (i % 60 < end ? 6 : -6)),
  });
  const { score, dispute } = poolScores(upTo(20), upTo(40), 0.7, size);
  const spread = { ...spreadOf({ shape: shapeOf(score), doubt: 0.1, dispute }), seed: 1 };
  const posterior = { id: 1, field: { score, spread }, paint: { against: [] }, doubt: 0.1 };
  const maps = renderFrame([posterior], size, { threshold: 0.5, level: 0.95 });
  expect([10, 30, 50].map((x) => maps.ids[x])).toEqual([1, 1, 0]);
  const widths = fullPlane(maps, maps.objects[0], 'interval');
  expect([10, 30, 50].map((x) => Math.round(widths[x] / 65535))).toEqual([0, 1, 0]);
});
