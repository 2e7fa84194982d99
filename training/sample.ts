// Writes one shard of samples: node scripts/run.js training/sample.ts NETWORK DATA SHARD COUNT SEED [held-out]
import { mean } from '../bench/scores';
import { sampleViews } from './pairs';
import { simulatePrompts } from './prompts';
import { rollOut } from './roll-out';
import type { Scene } from './scenes/film';
import { Dice } from './scenes/dice';
import { KINDS, sceneOf, type Kind } from './scenes/scenes';
import { sourcesIn } from './scenes/shots';
import { Shard } from './shard';

/** Each adds a scene's samples to the shard, and may say how well its objects were segmented. */
const SAMPLERS: Record<string, (scene: Scene, shard: Shard, dice: Dice) => Promise<number[] | void>> = {
  encoder: sampleViews,
  tracker: rollOut,
  selector: simulatePrompts,
  'selector-taught': (scene, shard, dice) => simulatePrompts(scene, shard, dice, true),
  'tracker-taught': (scene, shard, dice) => rollOut(scene, shard, dice, true),
};

/** How often each kind of scene is drawn: for tracking, and for selecting. */
const MIX: Record<Kind, [number, number]> = {
  none: [28, 46],
  crossing: [16, 4],
  riders: [10, 12],
  hiding: [12, 3],
  guests: [4, 18],
  parts: [14, 0],
  graphics: [9, 12],
  cells: [14, 22],
};

const [network, data, name, count, seed, heldOut] = process.argv.slice(2);
const [sources, shard] = [sourcesIn(data, heldOut === 'held-out'), new Shard(name)];
const scores = new Map(KINDS.map((kind): [Kind, number[]] => [kind, []]));
const selecting = network.startsWith('selector');
for (let turn = 0; shard.count < Number(count); turn++) {
  const dice = new Dice(Number(seed), turn);
  const kind = dice.weighted(KINDS.map((own) => [MIX[own][Number(selecting)], own]));
  scores
    .get(kind)
    ?.push(...((await SAMPLERS[network](await sceneOf(kind, sources, dice, selecting), shard, dice)) ?? []));
}
const report = [...scores]
  .filter(([, own]) => own.length)
  .map(([kind, own]) => `${kind} ${mean(own).toFixed(3)}`);
if (report.length) console.log(`IoU of ${network} ${seed}: ${report.join(', ')}`);
