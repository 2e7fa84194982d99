import { access, constants, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { makeFolder } from '../file-system';
import { neighbourGraph, type NeighbourOptions } from '../graph/neighbours';
import { InputError } from '../input-error';
import { writeAtomically } from '../write-atomically';
import { readEdges } from './csv/edges';
import { readFeatures } from './csv/features';
import { readLabels } from './csv/labels';
import { formatPredictions } from './csv/predictions';
import type { PredictOptions } from './options';
import { predictLabels, type Prediction } from './predict-labels';

export interface FileJob extends NeighbourOptions, PredictOptions {
  /** Exactly one of these two. */
  readonly edges?: string;
  readonly features?: string;
  readonly labels: string;
  /** The label whose probability is wanted. */
  readonly positive?: string;
  /** A file, or - for standard output. */
  readonly out: string;
  readonly warn: (text: string) => void;
}

const unwritable =
  (path: string) =>
  (error: Error): never => {
    throw new InputError(`${path}: cannot be written (${error.message}).`);
  };

/** Fails before the work rather than after it. */
async function prepareOutput(out: string, inputs: readonly string[]): Promise<void> {
  const [target, ...sources] = await Promise.all(
    [out, ...inputs].map((path) => stat(path, { bigint: true }).catch(() => undefined)),
  );
  if (target && !target.isFile()) throw new InputError(`${out}: this is not a file. Name the file to write.`);
  if (target && sources.some((source) => source?.ino === target.ino && source.dev === target.dev)) {
    throw new InputError(`${out}: this is one of the inputs. Write the predictions to another file.`);
  }
  await Promise.resolve(dirname(out)).then(makeFolder).catch(unwritable(out));
  await access(dirname(out), constants.W_OK).catch(unwritable(out));
}

/** Reads a graph and its labels from CSV files, and writes a prediction for every vertex. */
export async function predictFiles(job: FileJob): Promise<Prediction & { classes: [string, string] }> {
  const { edges, features, out, warn, onStage } = job;
  const path = edges ?? features;
  if (!path || (edges && features)) throw new InputError('Give the graph as either --edges or --features.');
  if (out !== '-') await prepareOutput(out, [path, job.labels]);

  onStage?.(`Reading ${path}`);
  const source = edges ? readEdges(path, warn) : readFeatures(path, warn);
  const { labels, classes } = readLabels(job.labels, source.vertices, job.positive, warn);
  if (new Set(labels.values()).size === 1)
    warn(`${job.labels}: every label is the same, so every prediction is too.`);
  if (!edges) onStage?.('Finding nearest neighbours');
  const prediction = predictLabels(
    'graph' in source ? source.graph : neighbourGraph(source.features, job),
    labels,
    job,
  );
  prediction.warnings.forEach((warning) => warn(warning));

  const text = formatPredictions(prediction, source.vertices.names, classes);
  if (out === '-') process.stdout.write(text);
  else await writeAtomically(out, text).catch(unwritable(out));
  return { ...prediction, classes };
}
