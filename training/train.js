// Trains every network in models/: npm run train -- DATA WORK. docs/model-card.md describes the method.
// Each finished stage leaves a mark in WORK, so the same command goes on where it was stopped.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { bundle } from '../scripts/bundle.js';
import { assembleModels } from '../scripts/models/assemble.js';
import { DECODERS, ENCODER } from './schedule.js';

const [data, work] = process.argv.slice(2).map((path) => resolve(path));
if (!work) {
  console.error(
    'Usage: npm run train -- DATA WORK\nDATA holds CLIP/frames and CLIP/truth. WORK needs 60 GB.',
  );
  process.exit(2);
}
const [trained, models] = [join(work, 'trained'), join(work, 'models')];
const sampler = await bundle(resolve('training/sample.ts'));
const env = {
  ...process.env,
  EIGENMASK_MODELS: models,
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  PYTHONWARNINGS: 'ignore',
};

async function run(program, ...words) {
  const [status] = await once(spawn(program, words.map(String), { env, stdio: 'inherit' }), 'exit');
  if (status !== 0) throw new Error(`${words[0]} failed.`);
}

const sample = (kind, shard, count, seed) => run(process.execPath, sampler, kind, data, shard, count, seed);
const fit = (script, network, ...words) =>
  run(
    process.env.PYTHON ?? 'python3',
    '-B',
    `training/fit/${script}.py`,
    join(trained, `${network}.onnx`),
    ...words,
  );

async function stage(name, action) {
  const mark = join(work, `${name}.done`);
  if (existsSync(mark)) return;
  assembleModels(models, trained);
  await action();
  writeFileSync(mark, '');
  console.log(`Finished ${name}.`);
}

mkdirSync(trained, { recursive: true });
await stage('encoder', async () => {
  await sample('encoder', join(work, 'encoder'), ENCODER.samples, 1);
  await fit('encoder', 'encoder', ENCODER.steps, join(work, 'encoder'));
});
for (const [network, rounds] of Object.entries(DECODERS)) {
  const shards = [];
  for (const [round, { samples, steps, rates, recent }] of rounds.entries()) {
    const shard = join(work, `${network}-${round}`);
    // The decoder is fitted to earlier rounds' samples on one core while the other makes this round's.
    await stage(`${network}-${round}`, () =>
      Promise.all([
        samples && sample(round ? network : `${network}-taught`, shard, samples, 100 + round),
        steps &&
          fit('decoder', network, join(work, `${network}.pt`), steps, ...rates, ...shards.slice(-recent)),
      ]),
    );
    if (samples) shards.push(shard);
  }
}
cpSync(trained, 'models', { recursive: true });
