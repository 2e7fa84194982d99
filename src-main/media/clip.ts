/** One upright picture, row by row, with channels interleaved. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  /** Grey or sRGB; the same for every frame of a clip. */
  readonly channels: 1 | 3;
  /** Black is 0 and white is the type's largest value. Deep sources are scaled alike over the whole clip. */
  readonly data: Uint8Array | Uint16Array;
}

/** Frames of one size, read on demand and in any order. */
export interface Clip {
  /** What was opened: a folder, an image, a stack or a video. */
  readonly path: string;
  /** Every file that frames are read from. */
  readonly files: readonly string[];
  /** Each frame's name, in order: its file name without the extension, or 00000, 00001, ... */
  readonly stems: readonly string[];
  readonly width: number;
  readonly height: number;
  /** Frames a second, where the source says. */
  readonly frameRate?: number;
  /** Whether a frame of this name is in the source but outside the range that was opened. */
  omits?(stem: string): boolean;
  /** Rejects with an `InputError` that names the file. Callers do not change the frame. */
  read(index: number): Promise<Frame>;
  close(): Promise<void>;
}

export interface OpenOptions {
  /** The frames to open, counted from 0, both ends included. They keep the names they have in the whole. */
  readonly range?: { readonly first: number; readonly last?: number };
  readonly signal?: AbortSignal;
  /** How much of the source has been checked, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}
