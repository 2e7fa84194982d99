import { SCHEDULE, type Course, type Network, type Round } from './schedule';
import type { Stages } from './stages';

/** Exports the weights as they are, but with zeros for any cues that they lack. A sample shows which there are. */
const AS_THEY_ARE: Round = { samples: 1, steps: 0, rate: 0 };

/** Puts the weights of the round that scores best in force. False if those that it started from score better. */
export async function train(
  network: Network,
  start: string | null,
  stages: Stages,
  scale: number,
): Promise<boolean> {
  const { first, rounds, scenes }: Course = SCHEDULE[network];
  const scaled = (count: number): number => Math.ceil(scale * count);
  const shards: string[] = [];
  let [weights, best] = [start, { weights: '', round: 0, score: -Infinity }];
  for (const [round, { samples, steps, ...rest }] of [start ? AS_THEY_ARE : first, ...rounds].entries()) {
    const own = samples ? await stages.sample(network, round, scaled(samples)) : [];
    // The first round's samples come from a stand-in, whose mistakes are not the network's.
    if (round > 0) shards.push(...own);
    weights = await stages.fit(
      network,
      round,
      { samples, steps: scaled(steps), ...rest },
      weights,
      round ? shards : own,
    );
    stages.use(network, weights);
    const score = rounds.length > 0 ? await stages.score(network, round, scaled(scenes)) : 0;
    if (score >= best.score) best = { weights, round, score };
  }
  stages.use(network, best.weights);
  return !start || best.round > 0;
}
