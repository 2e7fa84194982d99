// Writes one shard of samples: node scripts/run.js training/sample.ts NETWORK DATA SHARD COUNT SEED [held-out]
import { mean } from '../bench/scores';
import { simulateCorrections } from './corrections';
import { sampleViews } from './pairs';
import { simulatePrompts } from './prompts';
import { recordingDecoder } from './record';
import { rollOut } from './roll-out';
import type { Scene } from './scenes/film';
import { Dice } from './scenes/dice';
import { KINDS, sceneOf, type Kind } from './scenes/scenes';
import { sourcesIn } from './scenes/shots';
import { Shard } from './shard';

const [name, data, path, count, seed, heldOut] = process.argv.slice(2);
/** A network that is `taught` does not exist yet, so something like the truth stands in for its answers. */
const [network, taught] = [name.replace(/-taught$/, ''), name.endsWith('-taught')];

/** Each adds a scene's samples to the shard, and may say how well it went. */
const SAMPLERS: Record<
  string,
  (scene: Scene, shard: Shard, dice: Dice, isStill: boolean) => Promise<number[] | void>
> = {
  encoder: sampleViews,
  tracker: (scene, shard, dice) =>
    rollOut(scene, dice, {
      decoderFor: (truth, area, others) =>
        recordingDecoder(taught ? null : 'tracker', truth, area, shard, dice, others),
    }),
  selector: (scene, shard, dice) => simulatePrompts(scene, shard, dice, taught),
  corrector: (scene, shard, dice, isStill) => simulateCorrections(scene, shard, dice, isStill, taught),
};

/** The share of scenes of which one frame is used. */
const STILLS: Record<string, number> = { selector: 1, corrector: 0.7 };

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

const [sources, shard] = [sourcesIn(data, heldOut === 'held-out'), new Shard(path)];
const scores = new Map(KINDS.map((kind): [Kind, number[]] => [kind, []]));
for (let turn = 0; shard.count < Number(count); turn++) {
  const dice = new Dice(Number(seed), turn);
  const isStill = network in STILLS && dice.chance(STILLS[network]);
  // People correct real footage, and its errors are the hardest to make up.
  const isPlain = network === 'corrector' && dice.chance(0.35);
  const kind = isPlain ? 'none' : dice.weighted(KINDS.map((own) => [MIX[own][Number(isStill)], own]));
  const scene = await sceneOf(kind, sources, dice, isStill);
  scores.get(kind)?.push(...((await SAMPLERS[network](scene, shard, dice, isStill)) ?? []));
}
const report = [...scores]
  .filter(([, own]) => own.length)
  .map(([kind, own]) => `${kind} ${mean(own).toFixed(3)}`);
if (report.length)
  console.log(`IoU${network === 'corrector' ? ' gain' : ''} of ${network} ${seed}: ${report.join(', ')}`);
