import { expect, test } from 'vitest';
import { JUMPS } from '../../src-main/sampler/jump';
import { Random } from '../../src-main/sampler/random';
import { gap } from '../graph/reference';

/** p(k | z, c) from the normal density of the projections, whose variance is 1 + 1/(c r) below k and 1 from k on. */
function exactLevels({ projections, roughness, c, gamma }) {
  const logs = Array.from(roughness, (_, last) =>
    projections.reduce((sum, p, i) => {
      const variance = i <= last ? 1 + 1 / (c * roughness[i]) : 1;
      return sum - (Math.log(variance) + (p * p) / variance) / 2;
    }, -gamma * last),
  );
  const weights = logs.map((log) => Math.exp(log - Math.max(...logs)));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

function frequencies(jump, state, count) {
  const random = new Random(1);
  const shares = new Float64Array(state.roughness.length);
  for (let i = 0, k = 1; i < count; i++) shares[(k = jump(k, state, random) ?? k) - 1] += 1 / count;
  return shares;
}

const stateOf = (length, projection, roughness, gamma) => ({
  projections: Float32Array.from({ length }, (_, i) => projection(i)),
  roughness: Float64Array.from({ length }, (_, i) => roughness(i)),
  c: 0.5,
  gamma,
});

test.each(['gibbs', 'walk'])('%s visits each level in proportion to its posterior, the ends too', (jump) => {
  const state = stateOf(
    7,
    (i) => 2 * Math.sin(i * i),
    (i) => 0.3 + i,
    0.2,
  );
  expect(gap(frequencies(JUMPS[jump], state, 200_000), exactLevels(state))).toBeLessThan(0.01);
});

test.each(
  Object.entries({
    'one mode': stateOf(
      1,
      () => 3,
      () => 1,
      0,
    ),
    'a peak across two blocks': stateOf(
      200,
      (i) => (i < 95 ? 5 : 1),
      () => 1,
      0.1,
    ),
    'a peak at the cap': stateOf(
      65,
      (i) => (i < 62 ? 9 : 1),
      () => 1,
      0,
    ),
    'two far peaks': stateOf(
      150,
      (i) => (i === 120 ? Math.sqrt(1.5 * 120 * (2 + Math.log(3))) : 0),
      () => 1,
      1,
    ),
    'precisions whose product underflows': stateOf(
      60,
      (i) => Math.sqrt(i < 20 ? 99 : 92.5),
      () => 1e-40,
      0,
    ),
  }),
)('gibbs draws exactly from %s', (_name, state) => {
  expect(gap(frequencies(JUMPS.gibbs, state, 20_000), exactLevels(state))).toBeLessThan(0.012);
});
