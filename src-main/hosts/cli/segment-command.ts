import { Command } from 'commander';
import { interruptible } from './interrupt';
import { withProgressBar } from './progress';
import { addSegmentOptions, type SegmentOptions } from './segment-options';
import { countOf } from './words';

const HELP = `
The path of --marks or --masks is a folder whose files are named like their
frames, or one file: for the frame of that name, else for the first.

Examples:
  eigenmask segment frames --masks first.png --out result
  eigenmask segment clip.mp4 --frames 100-199 --marks strokes --out result
  eigenmask segment work.eigenmask --export masks --out result`;

async function segment(sources: string[], options: SegmentOptions): Promise<void> {
  const { segmentJob } = await import('./segment-job');
  const { frames, objects, suggested, converged } = await interruptible((signal) =>
    options.quiet
      ? segmentJob(sources, options, signal, () => undefined)
      : withProgressBar((show) => segmentJob(sources, options, signal, show)),
  );
  if (options.quiet) return;
  console.log(`Wrote ${countOf(frames, 'frame')} with ${countOf(objects, 'object')} to ${options.out}.`);
  if (suggested !== null) console.log(`The frame to check first is ${suggested}.`);
  if (!converged)
    console.error('warning: the chains do not agree yet, so intervals are rough. Raise --iterations.');
}

export function segmentCommand(): Command {
  const command = new Command('segment')
    .description('segment a clip from marks, key masks or key colours')
    .argument('<source...>', 'a folder of frames, images, a stack, a video or a project')
    .requiredOption('-o, --out <folder>', 'where to write')
    .option('--overwrite', 'replace earlier output in that folder');
  return addSegmentOptions(command).addHelpText('after', HELP).action(segment);
}
