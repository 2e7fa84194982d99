import { writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../input-error';
import type { Clip } from '../media/clip';
import type { Segmentation } from '../segment/result';
import type { Settings } from '../segment/settings';
import { type Calibration, calibrationOf, frameTimes } from './calibration';
import {
  checkDestination,
  type Destination,
  entriesOf,
  explain,
  formatsOf,
  needsUprightFrames,
} from './destination';
import { asShot } from './exposure';
import { Finisher } from './finisher';
import { checkOptionIds, describeObjects, type ObjectOption } from './object-options';
import { recordOf, RUN_FILE, type RunRecord, textOf } from './run-record';
import { settle } from './settle';
import { Staging } from './staging';
import type { ExportFrame, ExportObject, Writer } from './writer';
import { WRITERS } from './writers';

export { checkDestination, OutputExistsError } from './destination';

/** A run that is exported while it goes on. Its `maps` wait for their frame. */
export interface RunningResult extends Pick<Segmentation, 'objectIds' | 'lineage' | 'maps'> {
  readonly finished: Promise<Segmentation>;
}

export interface ExportRequest extends Destination {
  readonly clip: Clip;
  /** With a result for every frame, now or in the end. */
  readonly result: Segmentation | RunningResult;
  readonly settings: Settings;
  /** Names, colours, classes and finishes. An object that is not listed is called "Object ID". */
  readonly objects?: readonly ExportObject[];
  /** Over what `objects` says. */
  readonly objectOptions?: readonly ObjectOption[];
  /** In place of what the source says. */
  readonly calibration?: Calibration;
  /** For `run.json`, beside the clip's and the result's own. */
  readonly warnings?: readonly string[];
  readonly idMap?: RunRecord['idMap'];
  /** For mattes and finishing. One a core unless given. */
  readonly threads?: number;
  /** Aborting rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called for what turns out on the way. `run.json` has it too. */
  readonly onWarning?: (sentence: string) => void;
  /** Called after each frame, with the share of frames written. */
  readonly onProgress?: (fraction: number) => void;
}

/** Pixels of all the frames in flight: eight frames of 1080p, two of 4K. */
const PIXELS_IN_FLIGHT = 17_000_000;

/**
 * Writes a result in the given formats, and `run.json`, in one pass over the frames. If it fails or is
 * aborted, the folder is left as it was. Rejects with an `OutputExistsError` where it would need `overwrite`.
 */
export async function exportResult(request: ExportRequest): Promise<void> {
  const { clip, result, folder, signal } = request;
  signal?.throwIfAborted();
  await checkDestination(request);
  checkOptionIds(result.objectIds, request.objectOptions);
  const missing = 'has' in result ? clip.stems.find((_, index) => !result.has(index)) : undefined;
  if (missing !== undefined) throw new InputError(`Frame ${missing} has no result to export yet.`);

  let staging: Staging | undefined;
  try {
    staging = new Staging(folder);
    await writeAll(request, staging.path);
    // Something may have been put there while the frames were written.
    await checkDestination(request);
    signal?.throwIfAborted();
    staging.commit(entriesOf(request));
  } catch (error) {
    throw explain(error, folder);
  } finally {
    await staging?.remove();
  }
}

/** What the user should know of how an export will be written. */
export function exportWarnings(destination: Destination): string[] {
  return needsUprightFrames(destination)
    ? [
        'Some images are stored turned, which not every program undoes. The annotations name the upright copies in "frames".',
      ]
    : [];
}

async function writeAll(request: ExportRequest, folder: string): Promise<void> {
  const { clip, settings, signal, idMap } = request;
  const formats = formatsOf(request);
  const calibration = calibrationOf(clip, request.calibration);
  const objects = describeObjects(request.result.objectIds, request.objects, request.objectOptions);
  const finisher = new Finisher(request.threads);
  const ofWriters: string[] = [];
  const warn = (sentence: string): void => {
    ofWriters.push(sentence);
    request.onWarning?.(sentence);
  };
  const releases = [() => finisher.close()];
  const defer = (release: () => Promise<void>): void => void releases.push(release);
  try {
    const times = frameTimes(clip, request.calibration);
    const { lineage } = request.result;
    const tracks = lineage && new Map(lineage.tracks.map((track) => [track.id, track]));
    const setup = { clip, objects, tracks, calibration, times, signal, defer, warn };
    const writers = await settle(
      formats.map(({ name, entry }) => WRITERS[name]({ ...setup, path: join(folder, entry) })),
    );
    await writeFrames(request, writers, frameReader(request, objects, finisher));
    await settle(writers.map((writer) => writer.finish?.()));
  } finally {
    await settle(releases.map((release) => release()));
  }
  const result = 'finished' in request.result ? await request.result.finished : request.result;
  const warnings = [
    ...new Set([
      ...(clip.warnings ?? []),
      ...(result.warnings ?? []).map(({ message }) => message),
      ...(request.warnings ?? []),
      ...exportWarnings(request),
      ...ofWriters,
    ]),
  ];
  const names = formats.map(({ name }) => name);
  const record = recordOf(clip, result, { objects, formats: names, calibration, warnings, idMap, settings });
  await writeFile(join(folder, RUN_FILE), textOf(record));
}

type FrameReader = (index: number) => Promise<ExportFrame>;

function frameReader(
  request: ExportRequest,
  objects: readonly ExportObject[],
  finisher: Finisher,
): FrameReader {
  const { clip, result, settings } = request;
  const coloured = formatsOf(request).some((format) => 'colours' in format);
  return async (index) => {
    const found = await result.maps(index, settings);
    const pixels = once(() => clip.read(index));
    const picture = once(async () => asShot(clip, index, await pixels()));
    const mattes = once(async () =>
      finisher.mattes(await pixels(), found, objects, coloured ? await picture() : undefined),
    );
    return {
      index,
      stem: clip.stems[index],
      maps: await finisher.maps(found, objects),
      pixels,
      picture,
      mattes,
    };
  };
}

function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}

async function writeFrames(
  request: ExportRequest,
  writers: readonly Writer[],
  read: FrameReader,
): Promise<void> {
  const { clip, signal, onProgress } = request;
  const room = Math.floor(PIXELS_IN_FLIGHT / (clip.width * clip.height));
  // Enough to keep every worker busy while earlier frames are deflated and written.
  const limit = Math.max(2, Math.min(room, availableParallelism() + 4));

  async function writeFrame(index: number, previous?: Promise<void>): Promise<void> {
    const frame = await read(index);
    await settle(writers.map((writer) => writer.write?.(frame)));
    await previous;
    signal?.throwIfAborted();
    await settle(writers.map((writer) => writer.append?.(frame)));
    onProgress?.((index + 1) / clip.stems.length);
  }

  const flight: Promise<void>[] = [];
  try {
    for (let index = 0; index < clip.stems.length; index++) {
      if (flight.length === limit) await flight.shift();
      const task = writeFrame(index, flight.at(-1));
      // A failure is reported in its turn, and must not count as unhandled until then.
      task.catch(() => {});
      flight.push(task);
    }
    await settle(flight);
  } finally {
    await Promise.allSettled(flight);
  }
}
