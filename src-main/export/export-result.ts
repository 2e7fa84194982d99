import { writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../input-error';
import type { Clip, Frame } from '../media/clip';
import type { Segmentation } from '../segment/result';
import type { Settings } from '../segment/settings';
import { checkDestination, type Destination, entriesOf, explain } from './destination';
import { formatsNamed } from './formats';
import { hexOf, VOC_PALETTE } from '../palette';
import { recordOf, RUN_FILE, textOf } from './run-record';
import { settle } from './settle';
import { Staging } from './staging';
import type { ExportFrame, ExportObject, Writer } from './writer';
import { WRITERS } from './writers';

export { checkDestination, OutputExistsError } from './destination';

export interface ExportRequest extends Destination {
  readonly clip: Clip;
  /** With a result for every frame. */
  readonly result: Segmentation;
  readonly settings: Settings;
  /** Names and colours. An object that is not listed is called "Object ID". */
  readonly objects?: readonly ExportObject[];
  /** For `run.json`. */
  readonly warnings?: readonly string[];
  /** Aborting rejects with the signal's reason. */
  readonly signal?: AbortSignal;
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
  const missing = clip.stems.find((_, index) => !result.has(index));
  if (missing !== undefined) throw new InputError(`Frame ${missing} has no result to export yet.`);

  let staging: Staging | undefined;
  try {
    staging = new Staging(folder);
    await writeAll(request, staging.path);
    // Something may have been put there while the frames were written.
    await checkDestination(request);
    signal?.throwIfAborted();
    staging.commit(entriesOf(request.formats));
  } catch (error) {
    throw explain(error, folder);
  } finally {
    await staging?.remove();
  }
}

async function writeAll(request: ExportRequest, folder: string): Promise<void> {
  const { clip, result, settings } = request;
  const formats = formatsNamed(request.formats);
  const objects = result.objectIds.map((id) => {
    const given = request.objects?.find((object) => object.id === id);
    return { id, name: given?.name ?? `Object ${id}`, color: given?.color ?? hexOf(VOC_PALETTE[id]) };
  });
  const releases: (() => Promise<void>)[] = [];
  const defer = (release: () => Promise<void>): void => void releases.push(release);
  try {
    const writers = await settle(
      formats.map(({ name, entry }) => WRITERS[name]({ path: join(folder, entry), clip, objects, defer })),
    );
    await writeFrames(request, writers);
    await settle(writers.map((writer) => writer.finish?.()));
  } finally {
    await settle(releases.map((release) => release()));
  }
  const record = recordOf(clip, result, {
    objects,
    formats: formats.map(({ name }) => name),
    settings,
    warnings: [
      ...(clip.warnings ?? []),
      ...(result.warnings ?? []).map(({ message }) => message),
      ...(request.warnings ?? []),
    ],
  });
  await writeFile(join(folder, RUN_FILE), textOf(record));
}

async function writeFrames(request: ExportRequest, writers: readonly Writer[]): Promise<void> {
  const { clip, result, settings, signal, onProgress } = request;
  const room = Math.floor(PIXELS_IN_FLIGHT / (clip.width * clip.height));
  // Enough to keep every worker busy while earlier frames are deflated and written.
  const limit = Math.max(2, Math.min(room, availableParallelism() + 4));

  async function writeFrame(index: number, previous?: Promise<void>): Promise<void> {
    const maps = await result.maps(index, settings);
    let pixels: Promise<Frame> | undefined;
    const frame: ExportFrame = {
      index,
      stem: clip.stems[index],
      maps,
      pixels: () => (pixels ??= clip.read(index)),
    };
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
