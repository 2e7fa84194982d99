// Sampling, fitting and scoring. A stage whose file is in the work folder has been done, and is not done again.
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from '../bench/scores';
import { assembleModels } from '../scripts/models/assemble.js';
import calibrator from './calibrate.ts?modulePath';
import { run, runJob } from './processes';
import type { SampleJob } from './sample';
import sampler from './sample.ts?modulePath';
import type { Network, Round } from './schedule';
import { PHOTO_SETS, photosOf, type Split } from './split';

/** Debian's packages are for its own interpreter, which need not be the first on the path. */
const PYTHON = process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');

/** IoUs on held-out data, by kind of scene or of prompt. */
export type Scores = Record<string, number[]>;

export class Stages {
  /** The weights in force, and those with the other models that the product's code needs. */
  readonly trained: string;
  private readonly assembled: string;

  constructor(
    private readonly data: string,
    private readonly work: string,
    private readonly threads: number,
  ) {
    [this.trained, this.assembled] = [join(work, 'trained'), join(work, 'models')];
    mkdirSync(this.trained, { recursive: true });
  }

  /** Puts these weights in force. */
  use(network: Network, weights: string): void {
    cpSync(weights, join(this.trained, `${network}.onnx`));
  }

  /** Gives the names of the shards. */
  sample(network: Network, round: number, count: number): Promise<string[]> {
    const name = `${network}-${round}.samples`;
    return this.once(name, async () => {
      const shards = Array.from({ length: Math.min(count, this.threads) }, (_, k) =>
        join(this.work, `${name}-${k}`),
      );
      const job = { network, seed: round + 1, count: count / shards.length, isTaught: round === 0 };
      await this.inParts(
        name,
        shards.map((shard) => ({ ...job, shard })),
      );
      return shards;
    });
  }

  /** Gives the file of the new weights. */
  fit(
    network: Network,
    round: number,
    { steps, rate, kept = 0 }: Round,
    start: string | null,
    shards: string[],
  ): Promise<string> {
    const stem = join(this.work, `${network}-${round}`);
    const photos = (split: Split): object =>
      Object.fromEntries(PHOTO_SETS.map((set) => [set, photosOf(join(this.data, 'photos'), set, split)]));
    return this.once(`${network}-${round}.fit`, async () => {
      const script = network === 'encoder' || network === 'proposer' ? network : 'decoder';
      const job = {
        ...{ network, steps, rate, kept, start, shards, seed: round, threads: this.threads },
        ...{ out: `${stem}.onnx`, checkpoint: `${stem}.pt`, scores: `${stem}.scores.json` },
        ...(network === 'proposer' && {
          backbone: join(this.assembled, 'backbone.onnx'),
          photos: photos('training'),
          heldOut: photos('held-out'),
        }),
      };
      await runJob([PYTHON, '-B', `training/fit/${script}.py`], `${stem}.job`, job, this.assembled);
      return job.out;
    });
  }

  /** The mean IoU of the weights in force, always on the same held-out scenes. The proposer's fit has left its own. */
  async score(network: Network, round: number, scenes: number): Promise<number> {
    const name = `${network}-${round}.scores`;
    const scores = await this.once(name, () => {
      const job = { network, seed: 0, count: scenes, isTaught: false, shard: null };
      return this.inParts(name, new Array(this.threads).fill(job));
    });
    const kinds = Object.entries(scores).filter(([, ious]) => ious.length > 0);
    const overall = kinds.length > 0 ? mean(kinds.flatMap(([, ious]) => ious)) : 0;
    const details = kinds.map(([kind, ious]) => `${kind} ${mean(ious).toFixed(3)}`).sort();
    console.log(`${network}-${round}: held-out IoU ${overall.toFixed(4)} (${details.join(', ')})`);
    return overall;
  }

  /** Fits the posterior's constants to the weights in force. */
  calibrate(out: string, scenes: number): Promise<void> {
    assembleModels(this.assembled, this.trained);
    return run(
      [process.execPath, calibrator, this.data, '--out', out, '--scenes', String(scenes)],
      this.assembled,
    );
  }

  private async inParts(name: string, jobs: readonly object[]): Promise<Scores> {
    const scores: Scores = {};
    const parts = jobs.map(async (job, part) => {
      const stem = join(this.work, `${name}-${part}`);
      const rest: Partial<SampleJob> = { data: this.data, part, parts: jobs.length, out: `${stem}.out` };
      await runJob([process.execPath, sampler], `${stem}.job`, { ...job, ...rest }, this.assembled);
      return JSON.parse(readFileSync(`${stem}.out`, 'utf8')) as Scores;
    });
    for (const [kind, ious] of (await Promise.all(parts)).flatMap(Object.entries))
      (scores[kind] ??= []).push(...ious);
    return scores;
  }

  private async once<Result>(name: string, make: () => Promise<Result>): Promise<Result> {
    const path = join(this.work, `${name}.json`);
    if (!existsSync(path)) {
      assembleModels(this.assembled, this.trained);
      writeFileSync(path, JSON.stringify(await make()));
    }
    return JSON.parse(readFileSync(path, 'utf8'));
  }
}
