import { Command, InvalidArgumentError } from 'commander';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { explain } from '../../../export/destination';
import { formatsNamed } from '../../../export/formats';
import { InputError } from '../../../input-error';
import { naming } from '../../../media/faults';
import { interruptible } from '../interrupt';
import { withProgressBar } from '../progress';
import { addSegmentOptions, type SegmentOptions } from '../segment-options';
import { countOf } from '../words';
import { inShard, jobsOf, type BatchJob, type Shard } from './jobs';
import { Ledger, REPORT_FILE } from './ledger';
import { runJob, type Batch } from './run-job';

interface BatchOptions extends SegmentOptions {
  readonly list?: string;
  readonly root?: string;
  readonly shard?: Shard;
}

const HELP = `
In --marks and --masks, {name} is the clip's name, {source} its path and {dir}
the folder that holds it. Run the same command again to resume.

Examples:
  eigenmask batch projects/*.eigenmask --out results
  eigenmask batch clips/* --masks "keys/{name}.png" --out results --shard 2/8`;

function parseShard(words: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(words) ?? []).map(Number);
  if (!(index >= 1 && index <= count))
    throw new InvalidArgumentError('Give I/N with I from 1 to N, such as 2/8.');
  return { index, count };
}

async function readList(path: string): Promise<string[]> {
  const content = await naming(path, () => (path === '-' ? text(process.stdin) : readFile(path, 'utf8')));
  return content
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
}

async function runAll(jobs: readonly BatchJob[], batch: Batch): Promise<void> {
  const { quiet, out } = batch.options;
  const counts = { done: 0, skipped: 0, failed: 0 };
  for (const [position, job] of jobs.entries()) {
    batch.signal.throwIfAborted();
    const outcome = await withProgressBar(quiet, (show) => runJob(job, batch, show));
    const say = (words: string): string => `[${position + 1}/${jobs.length}] ${job.name}: ${words}`;
    if (outcome === 'skipped') {
      counts.skipped++;
      if (!quiet) console.log(say('done earlier'));
    } else if (outcome.status === 'done') {
      counts.done++;
      if (!quiet) console.log(say(`${countOf(outcome.frames!, 'frame')} in ${outcome.seconds} s`));
      for (const warning of (!quiet && outcome.warnings) || []) console.error(say(`warning: ${warning}`));
    } else {
      counts.failed++;
      console.error(say(`failed: ${outcome.error}`));
    }
  }
  const { done, skipped, failed } = counts;
  if (!quiet)
    console.log(`${done} done, ${skipped} done earlier, ${failed} failed. See ${join(out, REPORT_FILE)}.`);
  if (failed > 0) process.exitCode = 1;
}

async function batch(given: string[], options: BatchOptions): Promise<void> {
  if (options.export) formatsNamed(options.export);
  const sources = [...given, ...(options.list ? await readList(options.list) : [])];
  if (sources.length === 0) throw new InputError('No clips were given. Name them, or list them with --list.');
  const jobs = inShard(jobsOf(sources, options.root), options.shard ?? { index: 1, count: 1 });
  const ledger = new Ledger(options.out);
  try {
    await ledger.create();
    await interruptible((signal) =>
      runAll(jobs, { options, ledger, signal }).finally(() => ledger.writeReport()),
    );
  } catch (error) {
    throw explain(error, options.out);
  }
}

export function batchCommand(): Command {
  const command = new Command('batch')
    .description('segment many clips or projects; resumes, and goes on past failures')
    .argument('[source...]', 'each a folder of frames, a stack, a video or a project')
    .requiredOption('-o, --out <folder>', `gets a folder for each clip, and ${REPORT_FILE}`)
    .option('--list <file>', 'more sources, one a line; - reads standard input')
    .option('--root <folder>', 'name each clip by its path inside this folder')
    .option('--shard <i/n>', 'do only the i-th of n shares, counted from 1', parseShard)
    .option('--overwrite', 'redo clips whose frames, marks or settings have changed');
  return addSegmentOptions(command).addHelpText('after', HELP).action(batch);
}
