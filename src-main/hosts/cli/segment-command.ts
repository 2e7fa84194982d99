import { Command } from 'commander';
import type { JobProgress } from '../../pipeline/request';
import { interruptible } from './interrupt';
import { withProgressBar } from './progress';
import type { JobSummary } from './segment-job';
import { addSegmentOptions, type SegmentOptions } from './segment-options';
import { countOf } from './words';

const HELP = `
The path of --marks or --masks is a folder whose files are named like their
frames, or one file: for the frame that its name tells, else for the first.

Examples:
  eigenmask segment frames --masks first.png --out result
  eigenmask segment frames --box 0:1:120,80,64,48 --span 1:0-40 --out result
  eigenmask segment clip.mp4 --frames 100-199 --marks strokes --out result
  eigenmask segment work.eigenmask --export masks --out result`;

/** What a `segment` tells the `batch` that started it. */
export type Message = { readonly step: JobProgress } | { readonly summary: JobSummary };

/** Resolves once the message has left, or at once if nobody listens. */
function tell(message: Message): Promise<unknown> {
  return new Promise((done) => (process.connected ? process.send!(message, done) : done(undefined)));
}

async function segment(sources: string[], options: SegmentOptions): Promise<void> {
  const { segmentJob } = await import('./segment-job');
  const summary = await interruptible((signal) =>
    withProgressBar(options.quiet, (show) =>
      segmentJob(sources, options, signal, process.connected ? (step) => void tell({ step }) : show),
    ),
  );
  await tell({ summary });
  const { frames, objects, suggested, converged, warnings } = summary;
  if (options.quiet) return;
  for (const warning of warnings) console.error(`warning: ${warning}`);
  console.log(`Wrote ${countOf(frames, 'frame')} with ${countOf(objects, 'object')} to ${options.out}.`);
  if (suggested !== null) console.log(`The frame to check first is ${suggested}.`);
  if (!converged)
    console.error('warning: the chains do not agree yet, so intervals are rough. Raise --iterations.');
}

export function segmentCommand(): Command {
  const command = new Command('segment')
    .description('segment a clip from marks, boxes, key masks or key colours')
    .argument('<source...>', 'a folder of frames, images, a stack, a video or a project')
    .requiredOption('-o, --out <folder>', 'where to write')
    .option('--overwrite', 'replace earlier output in that folder');
  return addSegmentOptions(command).addHelpText('after', HELP).action(segment);
}
