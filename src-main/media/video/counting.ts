import { InputError } from '../../input-error';
import type { OpenOptions } from '../clip';
import type { Raster } from '../source';
import { listPackets } from './packets';
import type { VideoHeader } from './probe';
import { VideoReader } from './reader';
import { scanVideo } from './scan';
import { StampList } from './stamps';

const AHEAD_CACHE_BYTES = 48 * 2 ** 20;

/**
 * A video's frames while the scan counts and checks them. A frame that the scan has not reached is found by
 * the container's list of packets, for as long as the two agree.
 */
export class CountingVideo {
  readonly scanned = new StampList();
  /** Resolves at the end of the scan, with the fault that ended it, if any. */
  readonly ended: Promise<InputError | undefined>;
  /** Resolves when the packets are listed, or are no longer needed. */
  readonly listing: Promise<unknown>;
  private readonly listed = new StampList();
  private readonly reader: VideoReader;
  private readonly ahead: VideoReader;
  private readonly servedAhead = new Set<number>();
  /** The frames counted when a video that states no length was first asked for one. */
  private atOpening?: number;
  private fault?: InputError;

  constructor(
    private readonly header: VideoHeader,
    options: OpenOptions,
    private readonly stop: AbortController,
  ) {
    const first = options.range?.first ?? 0;
    this.reader = new VideoReader(header, this.scanned, first);
    this.ahead = new VideoReader(header, this.listed, first, AHEAD_CACHE_BYTES);
    const stopListing = new AbortController();
    if (!options.early) this.listed.end();
    this.ended = scanVideo(header, this.scanned, options, stop.signal)
      .then(
        () => undefined,
        (error) => (error instanceof InputError ? (this.fault = error) : Promise.reject(error)),
      )
      .finally(() => stopListing.abort());
    // The first frame is wanted next, and listing would hold it up. Both only save waiting, so neither's failure counts.
    const list = async (): Promise<void> => {
      if (first === 0) await this.read(0).catch(() => undefined);
      await listPackets(header, header.first.pts, this.listed, stopListing.signal);
    };
    this.listing = options.early ? list().catch(() => undefined) : Promise.resolve();
  }

  /** The best guess at the number of frames. */
  get estimate(): number {
    const { listed, scanned, header } = this;
    if (listed.complete && this.agree) return listed.stamps.length;
    return (
      Math.round(header.duration * header.meanRate) || (this.atOpening ??= Math.max(1, scanned.stamps.length))
    );
  }

  /** The first frame that was shown under a number which the scan then gave to another. */
  get firstRenumbered(): number | undefined {
    const { listed, scanned, servedAhead } = this;
    return [...servedAhead]
      .sort((a, b) => a - b)
      .find(
        (index) => index < scanned.stamps.length && scanned.stamps[index].pts !== listed.stamps[index].pts,
      );
  }

  private get agree(): boolean {
    const { listed, scanned } = this;
    const last = Math.min(listed.stamps.length, scanned.stamps.length) - 1;
    return listed.ordered && last > 0 && listed.stamps[last].pts === scanned.stamps[last].pts;
  }

  async read(index: number): Promise<Raster> {
    const { listed, scanned } = this;
    await scanned.reach(Math.min(index, 1));
    if (index >= scanned.stamps.length) await Promise.race([scanned.reach(index), listed.reach(index)]);
    if (index >= scanned.stamps.length && index < listed.stamps.length && !scanned.complete && this.agree) {
      const raster = await this.ahead.read(index).catch(() => undefined);
      if (raster && !scanned.complete) return (this.servedAhead.add(index), raster);
    }
    await scanned.reach(index);
    if (index < scanned.stamps.length) return this.reader.read(index);
    await this.ended;
    throw this.fault ?? new InputError(`${this.header.path}: it ends before frame ${index}.`);
  }

  /** Once the scan has ended, nothing is read ahead of it. */
  async stopReadingAhead(): Promise<void> {
    await Promise.all([this.ahead.close(), this.listing]);
  }

  async close(): Promise<void> {
    this.stop.abort(new Error('The clip was closed.'));
    await Promise.allSettled([this.ended, this.reader.close(), this.stopReadingAhead()]);
  }
}
