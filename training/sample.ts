// Writes one shard of samples: node scripts/run.js training/sample.ts NETWORK DATA SHARD COUNT SEED [held-out]
import { mean } from '../bench/scores';
import { sampleViews } from './pairs';
import { rollOut } from './roll-out';
import type { Scene } from './scenes/film';
import { Dice } from './scenes/dice';
import { sceneOf, type Kind } from './scenes/scenes';
import { sourcesIn } from './scenes/shots';
import { Shard } from './shard';

/** Each adds a scene's samples to the shard, and may say how well its objects were segmented. */
const SAMPLERS: Record<string, (scene: Scene, shard: Shard, dice: Dice) => Promise<number[] | void>> = {
  encoder: sampleViews,
  tracker: rollOut,
  'tracker-taught': (scene, shard, dice) => rollOut(scene, shard, dice, true),
};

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
const scores = new Map<Kind, number[]>(MIX.map(([, kind]) => [kind, []]));
for (let turn = 0; shard.count < Number(count); turn++) {
  const dice = new Dice(Number(seed), turn);
  const kind = dice.weighted(MIX);
  scores.get(kind)?.push(...((await SAMPLERS[network](await sceneOf(kind, sources, dice), shard, dice)) ?? []));
}
const report = [...scores].filter(([, own]) => own.length).map(([kind, own]) => `${kind} ${mean(own).toFixed(3)}`);
if (report.length) console.log(`IoU of ${network} ${seed}: ${report.join(', ')}`);
