// Writes one shard of samples: node scripts/run.js training/sample.ts NETWORK DATA SHARD COUNT SEED [held-out]
import { sampleViews } from './pairs';
import { Dice } from './scenes/dice';
import { sceneOf, type Kind } from './scenes/scenes';
import { sourcesIn } from './scenes/shots';
import { Shard } from './shard';

const SAMPLERS = { encoder: sampleViews };

/** How often each kind of scene is drawn. */
const MIX: [number, Kind][] = [
  [24, 'none'],
  [17, 'crossing'],
  [11, 'riders'],
  [13, 'hiding'],
  [12, 'guests'],
  [17, 'graphics'],
  [6, 'cells'],
];

const [network, data, name, count, seed, heldOut] = process.argv.slice(2);
const [sources, shard] = [sourcesIn(data, heldOut === 'held-out'), new Shard(name)];
for (let turn = 0; shard.count < Number(count); turn++) {
  const dice = new Dice(Number(seed), turn);
  await SAMPLERS[network as keyof typeof SAMPLERS](await sceneOf(dice.weighted(MIX), sources, dice), shard, dice);
}
