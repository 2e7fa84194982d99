import type { InputError } from '../input-error';

/** One upright picture, row by row, with channels interleaved. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  /** Grey or sRGB; the same for every frame of a clip. */
  readonly channels: 1 | 3;
  /** Black is 0 and white is the type's largest value. Deep sources are scaled alike over the whole clip. */
  readonly data: Uint8Array | Uint16Array;
}

export type Samples = Uint8Array | Uint16Array | Float32Array | Float64Array;

/** CIE x and y of red, green, blue and white. */
export type Chromaticities = readonly number[];

/** What values mean where they are not sRGB. Primaries are sRGB's unless given. */
export type ColourSpace =
  | { readonly profile: Uint8Array }
  | { readonly transfer: 'pq' | 'hlg' | 'linear' | 'cineon'; readonly primaries?: Chromaticities };

/** One upright picture in the source's own values, on no scale of Eigenmask's. */
export interface SourceSamples {
  readonly width: number;
  readonly height: number;
  /** Grey or RGB, unless there are `channelNames`. Interleaved. */
  readonly channels: number;
  readonly data: Samples;
  /** The value that a viewer shows as white: 255, 65535, or 1 for floats. Deep video is widened to 16 bits. */
  readonly white: number;
  readonly colourSpace?: ColourSpace;
  /** Where the channels are separate measurements rather than a colour. */
  readonly channelNames?: readonly string[];
}

export type Ratio = readonly [numerator: number, denominator: number];

/** What a source says of its frames beside their pixels. Each is missing where it says nothing. */
export interface Metadata {
  /** Frames a second. */
  readonly frameRate?: number;
  readonly exactFrameRate?: Ratio;
  /** An upright pixel's width to its height, unless it is square. */
  readonly pixelAspect?: Ratio;
  /** In ffmpeg's names. */
  readonly colourTags?: { readonly primaries?: string; readonly transfer?: string };
  /** An upright pixel's width and height in the specimen. */
  readonly pixelSize?: { readonly x: number; readonly y: number; readonly unit: string };
  /** The time from one frame to the next in the specimen. */
  readonly frameInterval?: { readonly value: number; readonly unit: string };
  /** Each frame's time stamp, in seconds from any start. Video has them only if its rate varies. */
  readonly times?: readonly number[];
  /** How many ticks of a video's time stamps make a second. */
  readonly timescale?: number;
  /** Each frame's place in a regular series, of which some may be missing. */
  readonly timePoints?: readonly number[];
  /** Of the first frame, such as 10:20:30:00. */
  readonly timecode?: string;
  /** Of interlaced video: whether the top or the bottom field is the earlier. */
  readonly fieldOrder?: 'tff' | 'bff';
  /** A video's sound: its streams in the file, and the time there of the first frame, in seconds. */
  readonly sound?: { readonly path: string; readonly streams: readonly number[]; readonly start: number };
}

/** How a still lies in its file. */
export interface StoredAs {
  /** EXIF's, from 2 to 8. */
  readonly orientation: number;
  readonly width: number;
  readonly height: number;
}

/** Which planes of a microscope's recording become frames. */
export interface PlaneSelection {
  /** A name, or a number from 0. Without one, all channels are shown together. */
  readonly channel?: string;
  /** A name, or a number from 0. The first unless given. */
  readonly position?: string;
  /** What a stack's axes are, slowest first, from T, Z, C and P. `T` alone makes every plane a frame. */
  readonly axes?: string;
}

/** Another way to read the same source. */
export interface PlaneChoice {
  readonly name: keyof PlaneSelection;
  /** The first is what is read unless another is chosen. */
  readonly options: readonly { readonly value?: string; readonly label: string }[];
  /** An index into `options`. */
  readonly chosen: number;
}

/** Frames of one size, read on demand and in any order. */
export interface Clip extends Metadata {
  /** What was opened: a folder, an image, a stack or a video. */
  readonly path: string;
  /** Every file that frames are read from. */
  readonly files: readonly string[];
  /** Each frame's name, in order: its file name without the extension, or 00000, 00001, ... */
  readonly stems: readonly string[];
  /** Where the range that was opened starts in the whole source. 0 unless given. */
  readonly firstFrame?: number;
  readonly width: number;
  readonly height: number;
  /** What was guessed or left out, in sentences for the user. */
  readonly warnings?: readonly string[];
  readonly choices?: readonly PlaneChoice[];
  /** Whether a frame of this name is in the source but outside the range that was opened. */
  omits?(stem: string): boolean;
  /** Rejects with an `InputError` that names the file. Callers do not change the frame. */
  read(index: number): Promise<Frame>;
  readSamples?(index: number): Promise<SourceSamples>;
  /** Only for a frame whose file is stored turned or mirrored. */
  storedAs?(index: number): StoredAs | undefined;
  /**
   * Only for a video that was opened `early` and is still being counted, so that `stems` is an estimate. Rejects
   * if the clip is closed first, or no frame is sound.
   */
  readonly checked?: Promise<Checked>;
  close(): Promise<void>;
}

export interface Checked {
  /**
   * With the true count or, if it has a `checked` of its own, a better estimate. It shares its decoder with the
   * early clip, so closing either closes both.
   */
  readonly clip: Clip;
  /** Whether it has just the frames and pixels that the early clip had. */
  readonly same: boolean;
  /** Damage, or the limit on frames, at which `clip` ends. */
  readonly fault?: InputError;
}

export interface OpenOptions extends PlaneSelection {
  /** The frames to open, counted from 0, both ends included. They keep the names they have in the whole. */
  readonly range?: { readonly first: number; readonly last?: number };
  /** Read as for version 1 projects: every file is a frame, few stacks have axes, and untagged video is BT.601. */
  readonly legacy?: boolean;
  /** Files of masks, which are not frames even if they lie among them. */
  readonly exclude?: readonly string[];
  /** Answer before a long video is counted, and go on counting: see `Clip.checked`. */
  readonly early?: {
    /** How many frames it had before, if that is known. */
    readonly frames?: number;
    /** How many milliseconds counting may take all the same. */
    readonly patience?: number;
  };
  readonly signal?: AbortSignal;
  /** How much of the source has been checked, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}
