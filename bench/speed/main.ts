// Speed and memory: npm run bench:speed -- CLIP --suite NAME, where CLIP holds frames and truth. See docs/speed.md.
import { Command, Option } from 'commander';
import { resolve } from 'node:path';
import { clipsIn, type ClipPaths } from '../davis';
import { clicks } from './clicks';
import { corrections } from './corrections';
import { crowd, growingCulture, longClip, ultraHigh, wholeJob } from './jobs';
import { playback, scrubbing } from './scrub';
import { manyStrokes, openVideo, reopen } from './window';

const SUITES: Record<string, (paths: ClipPaths) => Promise<void>> = {
  corrections,
  job: wholeJob,
  long: longClip,
  uhd: ultraHigh,
  crowd,
  culture: growingCulture,
  clicks,
  reopen,
  video: openVideo,
  strokes: manyStrokes,
  scrub: scrubbing,
  playback,
};

const program = new Command('npm run bench:speed --')
  .argument('<clip>', 'a folder with frames and truth')
  .addOption(
    new Option('--suite <names...>', 'what to measure').choices(Object.keys(SUITES)).default(['corrections']),
  )
  .addOption(new Option('--uhd', 'the same as --suite uhd').implies({ suite: ['uhd'] }))
  .action(async (home: string, { suite }: { suite: string[] }) => {
    for (const name of suite) await SUITES[name](clipsIn(resolve(home))[0]);
  });
await program.parseAsync().catch((error: Error) => program.error(error.message));
