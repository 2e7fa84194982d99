// Whole jobs on the built command line: from the first mask to exported masks, probability and interval.
import { spawnSync } from 'node:child_process';
import { createScratch, removeScratch } from '../../src-main/scratch';
import { cultureOf, dishOf, filesIn, replayed, type Job } from './clips';

const CLI = 'out/main/cli.cjs';
const REPORT_PEAK =
  'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

/** Prints the time from start to exit, and the peak memory. */
function time(
  name: string,
  { frames, truth }: Job,
  flags: string[] = [],
  env: Record<string, string> = {},
): void {
  const [out, start] = [createScratch(), performance.now()];
  const words = [
    '--import',
    REPORT_PEAK,
    CLI,
    'segment',
    frames,
    '--masks',
    filesIn(truth)[0],
    '--out',
    out,
    ...flags,
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, {
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
  const seconds = (performance.now() - start) / 1000;
  removeScratch(out);
  if (status !== 0) throw new Error(stderr);
  const peak = Number(stdout.trim().split('\n').at(-1)) / 2 ** 20;
  const each = (1000 * seconds) / filesIn(frames).length;
  console.log(`${name}: ${seconds.toFixed(1)} s, ${each.toFixed(0)} ms a frame, peak ${peak.toFixed(2)} GiB`);
}

export async function wholeJob(job: Job): Promise<void> {
  time('the clip', job);
  time('on one thread', job, ['--threads', '1']);
  time('with the WebAssembly runtime', job, [], { EIGENMASK_RUNTIME: 'wasm' });
}

export async function longClip(job: Job): Promise<void> {
  for (const count of [100, 1000]) time(`${count} frames`, await replayed(job, count));
}

export async function ultraHigh(job: Job): Promise<void> {
  time('100 frames of 4K', await replayed(job, 100, { width: 3840, height: 2160 }));
}

export async function crowd(): Promise<void> {
  for (const count of [25, 250]) time(`${count} cells`, await dishOf(count));
}

export async function growingCulture(): Promise<void> {
  for (const cells of [100, 1000])
    time(`${cells} cells, 200 frames`, await cultureOf(cells, 200), ['--find-all', '--divisions']);
}
