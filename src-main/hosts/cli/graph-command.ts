import { Command, Option } from 'commander';
import { z } from 'zod';
import type { FileJob } from '../../predict/predict-files';
import { settingsSchema } from '../../segment/settings';
import { addSamplerOptions, numberOption } from './sampler-options';

const EXAMPLES = `
Examples:
  eigenmask graph --edges friends.csv --labels known.csv --out all.csv
  eigenmask graph --features cells.csv.gz --neighbors 10 --labels known.csv --out all.csv`;

const say = (text: string): void => void process.stderr.write(`${text}\n`);

async function run(flags: Omit<FileJob, 'warn'>): Promise<void> {
  const { predictFiles } = await import('../../predict/predict-files');
  const { probability, classes, diagnostics } = await predictFiles({
    ...flags,
    warn: (text) => say(`warning: ${text}`),
    onStage: process.stderr.isTTY ? (stage) => say(`${stage}…`) : undefined,
  });
  const { traces, maxModes, rhat, ess } = diagnostics.reduce((a, b) =>
    b.vertexCount > a.vertexCount ? b : a,
  );
  const levels = traces.flatMap(({ k }) => [...k]);
  const meanLevel = levels.reduce((sum, k) => sum + k, 0) / levels.length;
  const mixing = rhat && ess ? `, R-hat ${rhat.toFixed(2)}, ${Math.round(ess)} effective draws` : '';
  say(`Wrote the probability of label "${classes[1]}" for ${probability.length} vertices.`);
  say(`Mean k ${meanLevel.toFixed(1)} of ${maxModes} modes${mixing}.`);
}

export function graphCommand(): Command {
  const count = (flags: string, description: string): Option =>
    numberOption(flags, description, z.int().min(1)).conflicts('edges');
  const command = new Command('graph')
    .description('predict a two-class label for every vertex of a graph from the labels of some')
    .addOption(new Option('--edges <csv>', 'the graph as source,target[,weight] rows').conflicts('features'))
    .option('--features <csv>', 'or a row of numbers for each vertex, to join to its nearest; may be gzipped')
    .addOption(count('--components <n>', 'principal components to measure nearness in (default: 50)'))
    .addOption(count('--neighbors <n>', 'nearest rows to join each row to (default: 15)'))
    .requiredOption('--labels <csv>', 'the known labels as vertex,label rows')
    .option('--positive <label>', 'the label whose probability is given (default: the later of the two)')
    .requiredOption('--out <csv>', 'the vertex,probability,lower,upper,label file to write; - prints it')
    .addOption(numberOption('--level <p>', 'the credible level (default: 0.95)', settingsSchema.shape.level));
  return addSamplerOptions(command)
    .addOption(
      new Option('--untruncated', 'use every eigenvector (k = n); slow past 1000 vertices')
        .conflicts(['maxModes', 'jump', 'gamma'])
        .helpGroup('Sampler:'),
    )
    .addHelpText('after', EXAMPLES)
    .action(run);
}
