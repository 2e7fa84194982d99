// Which pixels a result was made from. Files can change at any time, so only what was read from them counts.
import { createHash, webcrypto } from 'node:crypto';
import { stat } from 'node:fs/promises';
import pLimit from 'p-limit';
import type { Clip, Frame } from '../../media/clip';

/** Enough to hide the latency of a network drive. */
const FILES_AT_ONCE = 16;

/** For each frame the hash of its pixels, or null if they were never read. */
export type PixelHashes = readonly (string | null)[];

async function hashOf({ data }: Frame): Promise<string> {
  return Buffer.from(await webcrypto.subtle.digest('SHA-256', data as Uint8Array<ArrayBuffer>)).toString(
    'base64url',
    0,
    16,
  );
}

/**
 * While this stays the same so do the pixels, which spares decoding them. Unlike a file's date, the time of its last
 * change of status is not kept by copying.
 */
export async function stampOf({ files }: Clip): Promise<Buffer> {
  const stats = await pLimit(FILES_AT_ONCE).map(files, (file) => stat(file).catch(() => null));
  const hash = createHash('sha256');
  for (const own of stats) hash.update(`${own?.size} ${own?.mtimeMs} ${own?.ctimeMs} ${own?.ino}\n`);
  return hash.digest();
}

export async function hasPixels(clip: Clip, hashes: PixelHashes, signal?: AbortSignal): Promise<boolean> {
  for (const [frame, hash] of hashes.entries()) {
    signal?.throwIfAborted();
    if (hash !== null && hash !== (await hashOf(await clip.read(frame)))) return false;
  }
  return true;
}

/** Takes note of the pixels that are read through its `clip`. */
export class PixelRecord {
  readonly clip: Clip;
  /** From before the first frame was read. */
  readonly stamp: Promise<Buffer>;
  private readonly hashes: (string | null)[];
  private hashing: Promise<unknown> = Promise.resolve();
  private isMixed = false;

  /** `onChange` is called once, when a frame is read again and has other pixels. */
  constructor(
    clip: Clip,
    private readonly onChange: (frame: number) => void,
  ) {
    this.stamp = stampOf(clip);
    this.hashes = clip.stems.map(() => null);
    const read = async (index: number): Promise<Frame> => {
      await this.stamp;
      const frame = await clip.read(index);
      const noted = hashOf(frame).then((hash) => this.note(index, hash));
      this.hashing = Promise.all([this.hashing, noted]).then(() => {});
      return frame;
    };
    this.clip = { ...clip, read };
  }

  note(frame: number, hash: string | null): void {
    if (hash === null || (this.hashes[frame] ??= hash) === hash || this.isMixed) return;
    this.isMixed = true;
    this.onChange(frame);
  }

  /** Null if results may rest on two versions of a frame. */
  async used(): Promise<PixelHashes | null> {
    await this.hashing;
    return this.isMixed ? null : [...this.hashes];
  }
}
