import type { Marks } from '../../marks/planes';
import { checkDestination, exportResult, OutputExistsError } from '../../export/export-result';
import { formatsNamed } from '../../export/formats';
import type { ExportObject } from '../../export/writer';
import { InputError } from '../../input-error';
import type { Clip, OpenOptions } from '../../media/clip';
import { readMarks } from '../../media/marks-files';
import { openClip } from '../../media/open-clip';
import { openProject } from '../../project/open-project';
import { isProjectPath } from '../../project/project-file';
import type { Segmentation } from '../../segment/result';
import { Segmenter } from '../../segment/segmenter';
import { DEFAULT_SETTINGS, type Settings } from '../../segment/settings';
import type { Step } from './progress';
import { settingsIn, type SegmentOptions } from './segment-options';

interface Work {
  readonly clip: Clip;
  readonly marks: Marks;
  readonly settings: Settings;
  readonly objects?: readonly ExportObject[];
}

export interface Summary {
  readonly frames: number;
  readonly objects: number;
  /** The name of the frame to correct next. */
  readonly suggested: string | null;
  readonly converged: boolean;
}

async function openWork(sources: readonly string[], options: OpenOptions): Promise<Work> {
  if (sources.length === 1 && isProjectPath(sources[0])) {
    if (options.range)
      throw new InputError(`${sources[0]}: a project has its own frames, so --frames does not apply.`);
    return openProject(sources[0]);
  }
  return { clip: await openClip(sources, options), marks: new Map(), settings: DEFAULT_SETTINGS };
}

function summaryOf({ stems }: Clip, { objectIds, suggestedFrame, diagnostics }: Segmentation): Summary {
  return {
    frames: stems.length,
    objects: objectIds.length,
    suggested: suggestedFrame === null ? null : stems[suggestedFrame],
    converged: diagnostics.every(({ converged }) => converged),
  };
}

/** From files to files. Flags override a project's settings, and marks from files replace its own by frame. */
export async function segmentJob(
  sources: readonly string[],
  options: SegmentOptions,
  signal: AbortSignal,
  show: (step: Step) => void,
): Promise<Summary> {
  const stage = (name: Step['stage']) => (fraction: number) => show({ stage: name, fraction });
  formatsNamed(options.export);
  const work = await openWork(sources, { range: options.frames, signal, onProgress: stage('opening') });
  const { clip, objects } = work;
  const segmenter = new Segmenter(clip, { threads: options.threads });
  try {
    const inputs = [...sources, options.marks ?? [], options.masks ?? []].flat();
    const destination = {
      clip,
      formats: options.export,
      folder: options.out,
      overwrite: options.overwrite,
      inputs,
    };
    await checkDestination(destination);
    const marks = new Map(work.marks);
    for (const [frame, given] of await readMarks(clip, {
      marks: options.marks,
      masks: options.masks,
      signal,
    })) {
      marks.set(frame, { ...marks.get(frame), ...given });
    }
    const settings = { ...work.settings, ...settingsIn(options) };
    if (marks.size === 0 && !settings.keyColor && !settings.backgroundColor) {
      throw new InputError(
        `${sources[0]}: there are no marks. Give --marks, --masks, or --key-color and --background-color.`,
      );
    }
    const result = await segmenter.run(marks, settings, { signal, onProgress: show });
    await exportResult({ ...destination, result, settings, objects, signal, onProgress: stage('writing') });
    return summaryOf(clip, result);
  } catch (error) {
    throw error instanceof OutputExistsError
      ? new InputError(`${error.message} Add --overwrite to replace them.`)
      : error;
  } finally {
    await segmenter.close();
    await clip.close();
  }
}
