import { samplesOf, type Raster } from '../source';
import { startDecoding, type Decoding, type Shown } from './process';
import type { Video } from './scan';

/** The quick conversion to RGB is off by up to two levels and leaves chroma in blocks. */
const SCALER = 'bilinear+accurate_rnd+full_chroma_int';
const PIXEL_FORMATS = [
  ['gray', 'gray16le'],
  ['rgb24', 'rgb48le'],
];

export const frameBytesOf = ({ width, height, colour, deep }: Video): number =>
  width * height * (colour ? 3 : 1) * (deep ? 2 : 1);

/** One ffmpeg that delivers frames in order. While nobody reads, the full pipe holds it still. */
export class Cursor {
  private readonly shown: Shown[] = [];
  private decoding!: Decoding;
  private chunks!: AsyncIterator<Buffer>;
  private rest: Buffer = Buffer.alloc(0);
  private wake = (): void => undefined;
  private ended = false;

  private constructor(
    private readonly video: Video,
    /** The frame that `next` gives. */
    public position: number,
  ) {}

  /** Past frame 0, time stamps must be in order. Frames from `key` on are decoded, but dropped until `position`. */
  static async start(video: Video, position: number, key: number): Promise<Cursor> {
    const { path, stream, stamps, width, height, colour, deep } = video;
    const cursor = new Cursor(video, position);
    const filters = [
      position > 0 ? `select=gte(pts\\,${stamps[position].pts}),` : '',
      'showinfo,',
      // A recording of a call may change size half-way. Players fit it to the first frame too.
      `scale=${width}:${height}:flags=${SCALER}`,
    ].join('');

    const seconds = key > 0 ? stamps[key].seconds : undefined;
    const pixelFormat = PIXEL_FORMATS[Number(colour)][Number(deep)];
    const onFrame = (frame: Shown): void => {
      cursor.shown.push(frame);
      cursor.wake();
    };
    cursor.decoding = await startDecoding({ path, stream, filters, seconds, pixelFormat }, { onFrame });
    cursor.chunks = cursor.decoding.pixels[Symbol.asyncIterator]();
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
        if (!value) return null;
        this.rest = value;
      }
      const copied = this.rest.copy(bytes, filled);
      this.rest = this.rest.subarray(copied);
      filled += copied;
    }
    while (this.shown.length === 0 && !this.ended)
      await new Promise<void>((resolve) => (this.wake = resolve));
    const { stamps, width, height, colour, deep } = this.video;
    const [shown, expected] = [this.shown.shift(), stamps[this.position++]];
    if (!Object.is(shown?.pts, expected.pts) || shown?.checksum !== expected.checksum) return null;
    const data = deep ? samplesOf(bytes, Uint16Array) : samplesOf(bytes, Uint8Array);
    return { width, height, channels: colour ? 3 : 1, data };
  }

  async stop(): Promise<void> {
    this.decoding.stop();
    await this.decoding.ended;
  }
}
