// Trains the networks: npm run train -- DATA WORK. docs/model-card.md describes the method.
import { cpSync, existsSync, mkdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { train } from './rounds';
import { libraryOf } from './scenes/library';
import { CALIBRATION_SCENES, NETWORKS, SCHEDULE, type Network } from './schedule';
import { Stages } from './stages';

const STAGES = [...NETWORKS, 'calibration'];

interface Options {
  readonly models: string;
  readonly only: readonly string[];
  readonly scale: number;
  readonly threads: number;
}

async function trainAll(
  data: string,
  work: string,
  { models, only, scale, threads }: Options,
): Promise<void> {
  libraryOf(data, 'held-out');
  const stages = new Stages(resolve(data), resolve(work), Math.ceil(threads));
  const fileOf = (network: Network, folder = models): string => resolve(folder, `${network}.onnx`);
  const existing = NETWORKS.filter((network) => existsSync(fileOf(network)));
  for (const network of existing) stages.use(network, fileOf(network));
  const accepted: Network[] = [];
  for (const network of NETWORKS.filter((name) => only.includes(name))) {
    const start = existing.includes(network) ? fileOf(network) : null;
    if (start && SCHEDULE[network].rounds.length === 0) continue;
    if (await train(network, start, stages, scale)) accepted.push(network);
    else {
      console.error(
        `The new ${network} is refused: it scores worse on held-out data than ${start}, which stays.`,
      );
      process.exitCode = 1;
    }
  }
  mkdirSync(models, { recursive: true });
  for (const network of accepted) {
    cpSync(fileOf(network, stages.trained), fileOf(network));
    console.log(`Wrote ${join(models, `${network}.onnx`)}.`);
  }
  if (only.includes('calibration'))
    await stages.calibrate(resolve(models, 'calibration.json'), Math.ceil(scale * CALIBRATION_SCENES));
}

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a positive number.');
  return Number(text);
}

await new Command('npm run train --')
  .argument('<data>', 'holds train/CLIP/{frames,truth} and photos/SET/NAME.{webp,png}')
  .argument('<work>', 'for samples and checkpoints, 30 GB; the same command goes on where it stopped')
  .option(
    '--models <folder>',
    'the weights to start from and to replace; any that it lacks start from nothing',
    'models',
  )
  .addOption(new Option('--only <stages...>', 'the stages to run').choices(STAGES).default(STAGES))
  .option('--scale <factor>', 'lengthens or shortens the schedule', positive, 1)
  .option('--threads <count>', 'the cores to use', positive, availableParallelism())
  .action(trainAll)
  .parseAsync()
  .catch((error: Error) => {
    console.error(error.message);
    process.exit(1);
  });
