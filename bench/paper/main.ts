// Reproduces section 5 of Hartog and van Zanten (2018): npm run paper [-- MNIST_FOLDER]
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../src-main/input-error';
import { ballExperiment } from './ball';
import type { Result } from './measure';
import { mnistExperiment } from './mnist';
import { pathProblem, smallWorldProblem } from './problems';
import { truncationExperiment } from './truncation';

const FIGURES = 'docs/paper';
const figure = (name: string): string => join(FIGURES, name);
const [mnistFolder] = process.argv.slice(2);

async function report(title: string, experiment: () => Result[] | Promise<Result[]>): Promise<void> {
  console.log(title);
  console.table(await experiment());
}

try {
  mkdirSync(FIGURES, { recursive: true });
  if (mnistFolder) await report('MNIST', () => mnistExperiment(mnistFolder, figure('mnist.svg')));
  else console.log('MNIST is left out: give its folder to include it (see docs/paper.md).');
  await report('Path graph', () => truncationExperiment(pathProblem(), figure('path.svg'), 'vertex'));
  await report('Small world', () =>
    truncationExperiment(smallWorldProblem(), figure('small-world.svg'), 'rank'),
  );
  await report('Ball', () => ballExperiment(figure));
  console.log(`The figures are in ${FIGURES}.`);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
