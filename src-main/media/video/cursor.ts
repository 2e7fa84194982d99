import { samplesOf, type Raster } from '../source';
import type { LogListeners, Shown } from './log';
import type { VideoHeader } from './probe';
import { startDecoding, type FfmpegRun } from './process';
import type { Stamp } from './stamps';

/**
 * The quick conversion to RGB is off by up to two levels and leaves chroma in blocks. With `bilinear`,
 * ffmpeg 9.0 gives wrong colours for 10-bit 4:2:0.
 */
const SCALER = 'bicubic+accurate_rnd+full_chroma_int';
/** By channels, and then by depth. */
const PIXEL_FORMATS = { 1: ['gray', 'gray16le'], 3: ['rgb24', 'rgb48le'], 4: ['rgba', 'rgba64le'] };
/** The last few complaints say why ffmpeg gave up. */
const MOST_FAULTS = 3;

const channelsOf = ({ alpha, colour }: VideoHeader): 1 | 3 | 4 => (alpha ? 4 : colour ? 3 : 1);

export const frameBytesOf = (video: VideoHeader): number =>
  video.width * video.height * channelsOf(video) * (video.deep ? 2 : 1);

/** One ffmpeg that delivers frames in order. While nobody reads, the full pipe holds it still. */
export class Cursor {
  /** Why ffmpeg gave up, if it did. */
  failure?: string;
  private readonly shown: Shown[] = [];
  private decoding!: FfmpegRun;
  private readonly faults: string[] = [];
  private chunks!: AsyncIterator<Buffer>;
  private rest: Buffer = Buffer.alloc(0);
  private wake = (): void => undefined;
  private ended = false;

  private constructor(
    private readonly video: VideoHeader,
    private readonly stamps: readonly Stamp[],
    /** The frame that `next` gives. */
    public position: number,
  ) {}

  /** Past frame 0, time stamps must be in order. Frames from `key` on are decoded, but dropped until `position`. */
  static async start(
    video: VideoHeader,
    stamps: readonly Stamp[],
    position: number,
    key: number,
  ): Promise<Cursor> {
    const { width, height, deep, untaggedHd, fieldOrder } = video;
    const cursor = new Cursor(video, stamps, position);
    const filters = [
      position > 0 ? `select=gte(pts\\,${stamps[position].pts}),` : '',
      'showinfo,',
      // A recording of a call may change size half-way. Players fit it to the first frame too.
      `scale=${width}:${height}:flags=${SCALER}`,
      untaggedHd ? ':in_color_matrix=bt709' : '',
      // Each field has its own rows of chroma.
      fieldOrder ? ':interl=1' : '',
    ].join('');

    const seconds = key > 0 ? stamps[key].seconds : undefined;
    const pixelFormat = PIXEL_FORMATS[channelsOf(video)][Number(deep)];
    const listeners: LogListeners = {
      onFrame(frame) {
        cursor.shown.push(frame);
        cursor.wake();
      },
      onFault: ({ cause }) => void (cursor.faults.push(cause) > MOST_FAULTS && cursor.faults.shift()),
    };
    cursor.decoding = await startDecoding(video, { filters, seconds, pixelFormat }, listeners);
    cursor.chunks = cursor.decoding.output[Symbol.asyncIterator]();
    void cursor.decoding.ended.then(() => {
      cursor.ended = true;
      cursor.wake();
    });
    return cursor;
  }

  /** Null if ffmpeg has ended or has given any frame but the one that the scan found here. */
  async next(): Promise<Raster | null> {
    const bytes = Buffer.allocUnsafeSlow(frameBytesOf(this.video));
    for (let filled = 0; filled < bytes.length;) {
      if (this.rest.length === 0) {
        const { value } = await this.chunks.next().catch(() => ({ value: undefined }));
        if (!value) {
          const failure = await this.decoding.ended;
          this.failure = failure && (this.faults.join('; ') || failure);
          return null;
        }
        this.rest = value;
      }
      const copied = this.rest.copy(bytes, filled);
      this.rest = this.rest.subarray(copied);
      filled += copied;
    }
    while (this.shown.length === 0 && !this.ended)
      await new Promise<void>((resolve) => (this.wake = resolve));
    const { width, height, deep } = this.video;
    const [shown, expected] = [this.shown.shift(), this.stamps[this.position++]];
    if (!shown || !Object.is(shown.pts, expected.pts)) return null;
    if (expected.checksum && shown.checksum !== expected.checksum) return null;
    const data = deep ? samplesOf(bytes, Uint16Array) : samplesOf(bytes, Uint8Array);
    return { width, height, channels: channelsOf(this.video), data };
  }

  async stop(): Promise<void> {
    this.decoding.stop();
    await this.decoding.ended;
  }
}
