import type { Size } from '../geometry';
import { InputError } from '../input-error';
import { LIMITS } from '../limits';
import { UnreadError } from './unread';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'there is no permission to read it',
  EPERM: 'there is no permission to read it',
  EISDIR: 'it is a folder, not a file',
  ELOOP: 'the link leads back to itself',
};

/** Does some reading, and turns whatever goes wrong into an `InputError` that names the file. */
export async function naming<T>(path: string, read: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  try {
    return await read();
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof InputError) throw error;
    if (error instanceof UnreadError) throw new InputError(`${path}: ${error.message}.`);
    const { code, message, syscall } = error as NodeJS.ErrnoException;
    const detail = message.trim().split('\n')[0];
    const cause = syscall ? 'it cannot be read' : 'the file is damaged or cannot be read';
    throw new InputError(`${path}: ${CAUSES[code ?? ''] ?? `${cause} (${detail})`}.`, { cause: error });
  }
}

const counted = (count: number): string => count.toLocaleString('en');

export function checkSize(path: string, { width, height }: Size): void {
  if (!(width >= 1 && height >= 1)) throw new InputError(`${path}: the picture has no pixels.`);
  if (Math.max(width, height) > LIMITS.frameSide || width * height > LIMITS.framePixels) {
    throw new InputError(
      `${path}: ${width} x ${height} pixels is past the limit of ${counted(LIMITS.frameSide)} a side ` +
        `and ${counted(LIMITS.framePixels)} in all.`,
    );
  }
}

export function checkCount(path: string, frames: number): void {
  if (frames > LIMITS.frames) {
    throw new InputError(
      `${path}: it is past the limit of ${counted(LIMITS.frames)} frames. Open a range of them.`,
    );
  }
}

export function checkSameSize(name: string, size: Size, expected: Size): void {
  if (size.width !== expected.width || size.height !== expected.height) {
    throw new InputError(
      `${name}: its size is ${size.width} x ${size.height}, ` +
        `but the clip's frames are ${expected.width} x ${expected.height}.`,
    );
  }
}
