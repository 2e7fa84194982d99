import { expect, it } from 'vitest';
import { train } from '../../training/rounds';

/** Stages that do nothing, and whose rounds score as given. */
function stagesScoring(scores) {
  const stages = {
    inForce: null,
    sample: async (_, round) => [`shard ${round}`],
    fit: async (_, round) => `round ${round}`,
    use: (_, weights) => (stages.inForce = weights),
    score: async (_, round) => scores[round],
  };
  return stages;
}

it('keeps the round that scores best on held-out data, and not the last', async () => {
  const stages = stagesScoring([0.5, 0.7, 0.6]);
  expect(await train('selector', 'start.onnx', stages, 1)).toBe(true);
  expect(stages.inForce).toBe('round 1');
});

it.each([
  ['worse', [0.7, 0.6, 0.69]],
  ['not a number', [0.7, NaN, NaN]],
])('refuses weights whose score is %s, and goes on with those it started from', async (_, scores) => {
  const stages = stagesScoring(scores);
  expect(await train('selector', 'start.onnx', stages, 1)).toBe(false);
  expect(stages.inForce).toBe('round 0');
});
