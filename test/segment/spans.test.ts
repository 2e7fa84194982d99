import fc from 'fast-check';
import { expect, it } from 'vitest';
import { shareOf, spansOf } from '../../src-main/segment/keyed/spans';

it('gives every frame shares that sum to 1, none from the cut end of a grid', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 300 }),
      fc.constantFrom([24, 8], [40, 12]),
      (frames, [length, overlap]) => {
        const spans = spansOf(frames, length, overlap);
        for (let frame = 0; frame < frames; frame++) {
          expect(spans.reduce((sum, span) => sum + shareOf(span, frame, frames, overlap), 0)).toBeCloseTo(1);
        }
        for (const span of spans.slice(1)) expect(shareOf(span, span.first, frames, overlap)).toBe(0);
      },
    ),
    { seed: 1, numRuns: 40 },
  );
});
