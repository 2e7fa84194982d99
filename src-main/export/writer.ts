import type { Clip, Frame } from '../media/clip';
import type { FrameMaps } from '../segment/result';

export interface ExportObject {
  readonly id: number;
  readonly name: string;
  /** Such as #ff8000. */
  readonly color: string;
}

/** What a writer is opened with. */
export interface Job {
  /** The file or folder to make. Whatever else a writer leaves beside it is thrown away. */
  readonly path: string;
  readonly clip: Clip;
  /** In the order of each frame's `objects` and `measurements`. */
  readonly objects: readonly ExportObject[];
  /** Registers what releases a file or a process. It is called once the export ends, however it ends. */
  defer(release: () => Promise<void>): void;
}

/** One frame's result, which all writers share and none changes. */
export interface ExportFrame {
  readonly index: number;
  readonly stem: string;
  readonly maps: FrameMaps;
  /** The source's pixels, read when a writer first asks. */
  pixels(): Promise<Frame>;
}

export interface Writer {
  /** Called for several frames at once, in any order. */
  write?(frame: ExportFrame): Promise<unknown>;
  /** Called for one frame at a time, from the first to the last. */
  append?(frame: ExportFrame): Promise<unknown>;
  /** Called after the last frame, if nothing failed. */
  finish?(): Promise<unknown>;
}

export type OpenWriter = (job: Job) => Promise<Writer>;

/** Frames a second, for a source that does not say. */
export const DEFAULT_FRAME_RATE = 25;
