// The whole job in one call, for the library and the command line: from a source and marks to a result.
import { followsCulture } from '../culture/lineage';
import { calibrationOf } from '../export/calibration';
import { checkDestination, exportResult, exportWarnings, type ExportRequest } from '../export/export-result';
import { defaultFormats, formatsNamed } from '../export/formats';
import { checkOptionIds } from '../export/object-options';
import { InputError } from '../input-error';
import type { IdPlane } from '../marks/id-plane';
import type { Clip } from '../media/clip';
import { openClip } from '../media/open-clip';
import { cachePathOf, readCache, type CachedSegmentation } from '../project/cache/cache-file';
import { cacheKey } from '../project/cache/key';
import { newContent, type Content } from '../project/content';
import type { ProjectSource } from '../project/format';
import { openProject } from '../project/open-project';
import { isProjectPath } from '../project/extension';
import type { FrameMaps, RunOptions, Segmentation } from '../segment/result';
import { Segmenter } from '../segment/segmenter';
import { checkedView, type Settings, type View } from '../segment/settings';
import type { Pool } from '../segment/workers/pool';
import { gatherMarks } from './gather-marks';
import { checkExportOptions, checkSegmentRequest, isPaths } from './request';
import { startWorkers } from './start-workers';
import { underWay } from './under-way';
import type { ExportOptions, Paths, SegmentRequest } from './request';

/** A finished result, with its clip. */
export interface SegmentedClip<Ids extends IdPlane = Uint8Array> extends Segmentation<Ids> {
  readonly clip: Clip;
  readonly settings: Settings;
  export(options: ExportOptions): Promise<void>;
  /** Ends the threads, and closes the clip unless it was given open. */
  close(): Promise<void>;
}

interface Input {
  readonly clip: Clip;
  readonly content: Content;
  /** Where the clip's first frame is in the whole source. */
  readonly offset: number;
  readonly project?: { readonly path: string; readonly source: ProjectSource };
}

async function openInput(source: Paths | Clip, request: SegmentRequest): Promise<Input> {
  const { frames: range, channel, position, axes, signal } = request;
  const choosesFrames = [range, channel, position, axes].some((choice) => choice !== undefined);
  const blank = { ...newContent(), objects: [] };
  if (!isPaths(source)) {
    if (typeof source?.read !== 'function')
      throw new InputError('The source is a path, a list of paths or a clip.');
    if (choosesFrames)
      throw new InputError(`${source.path}: it is open already, so its frames cannot be chosen.`);
    return { clip: source, content: blank, offset: 0 };
  }
  const [path, ...more] = [source].flat();
  if (more.length === 0 && isProjectPath(path)) {
    if (choosesFrames) {
      const flag = range ? 'frames' : channel ? 'channel' : position ? 'position' : 'axes';
      throw new InputError(`${path}: a project has its own frames, so --${flag} does not apply.`);
    }
    const { clip, source: own, ...content } = await openProject(path);
    return {
      clip,
      content,
      offset: ('paths' in own && own.range?.first) || 0,
      project: { path, source: own },
    };
  }
  const onProgress = (fraction: number): void => request.onProgress?.({ stage: 'opening', fraction });
  const exclude = [request.marks, request.masks].filter(isPaths).flat();
  const clip = await openClip(source, { range, channel, position, axes, exclude, signal, onProgress });
  return { clip, content: blank, offset: range?.first ?? 0 };
}

async function cachedResult(
  { project, clip }: Input,
  content: Content,
  signal?: AbortSignal,
): Promise<CachedSegmentation | null> {
  if (!project) return null;
  return readCache(cachePathOf(project.path), () => cacheKey(project.source, clip, content), clip, {
    signal,
  });
}

/**
 * Segments a folder of frames, images, a stack, a video, a project or an open clip. Marks and settings that are
 * given go over a project's own. Rejects with an `InputError` for bad input. Close the result when done.
 * `Ids` is the type of its masks: give `IdPlane` where ids may pass 254.
 */
export async function segment<Ids extends IdPlane = Uint8Array>(
  source: Paths | Clip,
  request: SegmentRequest = {},
  /** @internal Those that `startWorkers` gave for this job. */
  workers?: Pool,
): Promise<SegmentedClip<Ids>> {
  checkSegmentRequest(request);
  const { signal, threads, memory } = request;
  if (request.export?.formats) formatsNamed(request.export.formats);
  const pool = workers ?? startWorkers([source].filter(isPaths).flat(), request);
  const held: { close(): Promise<void> }[] = [pool];
  const close = async (): Promise<void> => {
    for (const resource of held.splice(0).reverse()) await resource.close();
  };
  try {
    const input = await openInput(source, request);
    const { clip } = input;
    const segmenter = new Segmenter(clip, { threads, memory }, pool);
    held.splice(0, 1, ...(clip === source ? [] : [clip]), segmenter);
    const inputs = [source, request.marks, request.masks].filter(isPaths).flat();
    const given = Object.entries(request.settings ?? {}).filter(([, value]) => value !== undefined);
    const settings = { ...input.content.settings, ...Object.fromEntries(given) };
    let formats = defaultFormats(settings, 0);
    const destinationOf = (options: ExportOptions): Omit<ExportRequest, 'result' | 'settings'> => ({
      ...options,
      clip,
      formats: options.formats ?? formats,
      inputs: [...inputs, ...(options.inputs ?? [])],
    });
    if (request.export) await checkDestination(destinationOf(request.export));

    const {
      content,
      warnings: ofMarks,
      idMap,
      names,
    } = await gatherMarks({ ...input.content, settings }, input, request);
    const { objects, background } = content.marks;
    if (objects.length + background.size === 0 && !settings.keyColor && !settings.backgroundColor) {
      throw new InputError(
        `${[source].filter(isPaths).flat()[0] ?? clip.path}: there are no marks. Give --marks, --masks, --box or --background-color.`,
      );
    }

    formats = defaultFormats(settings, objects.length);
    // The colour key finds object 1, which needs no marks.
    const ids = [...objects.map(({ id }) => id), ...(settings.backgroundColor ? [1] : [])];
    // A culture's ids are known only after the run, when the export checks them.
    if (!followsCulture(settings)) checkOptionIds(ids, request.export?.objectOptions);

    const named = new Set([...input.content.objects.map(({ id }) => id), ...names.keys()]);
    const ofExport: string[] = [];
    const write = (options: ExportOptions, result: ExportRequest['result']): Promise<void> =>
      exportResult({
        objects: content.objects.filter(({ id }) => named.has(id)),
        idMap: idMap.length > 0 ? idMap : undefined,
        warnings: ofMarks,
        onWarning: (sentence) => ofExport.push(sentence),
        threads,
        ...destinationOf(options),
        calibration: calibrationOf(input.content.calibration, options.calibration),
        result,
        settings,
      });
    let running: Promise<Segmentation> | undefined;
    const run = (onFrames?: RunOptions['onFrames']): Promise<Segmentation> =>
      (running ??= segmenter.run(content.marks, settings, {
        signal,
        onProgress: request.onProgress,
        onFrames,
      }));
    const cached = await cachedResult(input, content, signal);
    if (cached) held.push(cached);
    if (request.export) {
      // Frames are written while later ones are tracked, which keeps a second core busy.
      const source = cached ?? (await underWay(run));
      let isFinished = false;
      void Promise.allSettled([running]).then(() => (isFinished = true));
      const onProgress = (fraction: number): void =>
        void (isFinished && request.onProgress?.({ stage: 'writing', fraction }));
      await write({ signal, onProgress, ...request.export }, source);
    }
    const result = cached ?? (await run());
    // The cache has one threshold and level. Any other needs the draws.
    const resultFor = async (asked?: Partial<View>): Promise<Segmentation> => {
      const { threshold, level } = checkedView(asked, settings);
      return threshold === settings.threshold && level === settings.level ? result : run();
    };
    const { objectIds, doubt, suggestedFrame, diagnostics, lineage } = result;
    const warnings = [
      ...[...(clip.warnings ?? []), ...ofMarks].map((message) => ({ message })),
      ...result.warnings,
      ...[...(request.export ? exportWarnings(destinationOf(request.export)) : []), ...ofExport].map(
        (message) => ({
          message,
        }),
      ),
    ];
    return {
      ...{ clip, settings, objectIds, doubt, suggestedFrame, diagnostics, lineage, warnings, close },
      has: (frame) => result.has(frame),
      fingerprint: (frame) => result.fingerprint(frame),
      presence: (frame) => result.presence(frame),
      maps: async (frame, view) => (await resultFor(view)).maps(frame, view) as Promise<FrameMaps<Ids>>,
      measure: async (frame, view) => (await resultFor(view)).measure(frame, view),
      async export(options) {
        checkExportOptions(options);
        await write(options, result);
      },
    };
  } catch (error) {
    await close();
    throw error;
  }
}
