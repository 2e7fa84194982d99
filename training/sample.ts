// Runs a network on scenes, to write its samples or to score it: sample.ts JOB.json
import { readFileSync, writeFileSync } from 'node:fs';
import { simulateCorrections } from './corrections';
import { sampleViews } from './pairs';
import { simulatePrompts } from './prompts';
import { recordingDecoder, type Lesson } from './record';
import { rollOut } from './roll-out';
import { Dice } from './scenes/dice';
import { libraryOf } from './scenes/library';
import { KINDS, sceneOf, type Kind } from './scenes/scenes';
import { Shard } from './shard';
import { sampleStill } from './stills';

export interface SampleJob {
  readonly network: keyof typeof SAMPLERS;
  readonly data: string;
  readonly seed: number;
  /** Each of several processes takes its own share of the scenes. */
  readonly part: number;
  readonly parts: number;
  /** With a shard, `count` samples go there. Without, `count` held-out scenes are scored. */
  readonly shard: string | null;
  readonly count: number;
  readonly isTaught: boolean;
  /** The file for the IoUs that were reached, by kind of scene. */
  readonly out: string;
}

/** Each runs a lesson, and gives the IoU of each mask or track that it ends with. */
const SAMPLERS = {
  encoder: sampleViews,
  proposer: sampleStill,
  tracker: (lesson) =>
    rollOut(lesson.scene, lesson.dice, {
      decoderFor: (truth, area, others) => recordingDecoder('tracker', lesson, truth, area, others),
    }),
  selector: simulatePrompts,
  corrector: simulateCorrections,
} satisfies Record<string, (lesson: Lesson) => Promise<number[]>>;

/** The share of scenes of which one frame is used. */
const STILLS = { encoder: 0, proposer: 1, tracker: 0, selector: 1, corrector: 0.85 };

/** How often each kind of scene is drawn: for tracking, for selecting, and for the proposer. */
const MIX: Record<Kind, [number, number, number]> = {
  none: [24, 24, 30],
  crossing: [14, 3, 8],
  riders: [6, 4, 4],
  hiding: [9, 1, 0],
  guests: [4, 8, 6],
  parts: [6, 0, 0],
  graphics: [8, 6, 10],
  cells: [9, 8, 18],
  monolayer: [3, 5, 24],
  coco: [10, 24, 0],
  people: [1, 4, 0],
  clothes: [6, 10, 0],
  regions: [2, 8, 0],
  nuclei: [7, 4, 0],
};

const job: SampleJob = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const library = libraryOf(job.data, job.shard ? 'training' : 'held-out');
const shard = job.shard ? new Shard(job.shard) : null;
const scores: Partial<Record<Kind, number[]>> = {};
for (let turn = job.part; (shard?.count ?? turn) < job.count; turn += job.parts) {
  const dice = new Dice(job.seed, turn);
  const isStill = dice.chance(STILLS[job.network]);
  // People correct real footage, and its errors are the hardest to make up.
  const isPlain = job.network === 'corrector' && dice.chance(0.2);
  const use = job.network === 'proposer' ? 2 : Number(isStill);
  const kind = isPlain ? 'none' : dice.weighted(KINDS.map((own) => [MIX[own][use], own]));
  const scene = await sceneOf(kind, library, dice, isStill);
  (scores[kind] ??= []).push(
    ...(await SAMPLERS[job.network]({ scene, kind, dice, isStill, shard, isTaught: job.isTaught })),
  );
}
writeFileSync(job.out, JSON.stringify(scores));
