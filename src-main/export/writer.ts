import type { Track } from '../culture/lineage';
import type { Finish } from '../matte/finish';
import type { Matte } from '../matte/mattes';
import type { Clip, Frame } from '../media/clip';
import type { FrameMaps } from '../segment/result';
import type { Calibration } from './calibration';
import type { Picture } from './exposure';

export interface ExportObject {
  readonly id: number;
  readonly name: string;
  /** Such as #ff8000. */
  readonly color: string;
  /** What the annotation formats call its kind. Without one, its name serves. */
  readonly class?: string;
  readonly finish?: Finish;
}

/** What a writer is opened with. */
export interface WriterSetup {
  /** The file or folder to make. Whatever else a writer leaves beside it is thrown away. */
  readonly path: string;
  readonly clip: Clip;
  /** In the order of each frame's `objects`, `measurements` and mattes. */
  readonly objects: readonly ExportObject[];
  /** By id, for a result that has a lineage. */
  readonly tracks?: ReadonlyMap<number, Track>;
  readonly calibration: Calibration;
  /** Each frame's time since the first, in the unit of the calibration's interval or, without one, in frames. */
  readonly times: readonly number[];
  readonly signal?: AbortSignal;
  /** Tells the user of something that could not be written as asked. */
  warn(sentence: string): void;
  /** Registers what releases a file or a process. It is called once the export ends, however it ends. */
  defer(release: () => Promise<void>): void;
}

/** One frame's result, which all writers share and none changes. The functions work when first asked. */
export interface ExportFrame {
  readonly index: number;
  readonly stem: string;
  /** With finished masks. */
  readonly maps: FrameMaps;
  /** As Eigenmask shows them. */
  pixels(): Promise<Frame>;
  /** In the source's own values, which the mattes' colours are in too. */
  picture(): Promise<Picture>;
  /** With colours, if any format of the export has `colours`. */
  mattes(): Promise<readonly Matte[]>;
}

export interface Writer {
  /** Called for several frames at once, in any order. */
  write?(frame: ExportFrame): Promise<unknown>;
  /** Called for one frame at a time, from the first to the last. */
  append?(frame: ExportFrame): Promise<unknown>;
  /** Called after the last frame, if nothing failed. */
  finish?(): Promise<unknown>;
}

export type OpenWriter = (setup: WriterSetup) => Promise<Writer>;

/** Frames a second, for a source that does not say. */
export const DEFAULT_FRAME_RATE = 25;

/** Whether an object has a place in a frame's output. A culture's tracks have none before they start or after they end. */
export function isListed({ tracks }: WriterSetup, id: number, frame: number): boolean {
  const track = tracks?.get(id);
  return !track || (frame >= track.first && frame <= track.last);
}
