import type { ZodError } from 'zod';

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  ENAMETOOLONG: 'the name is too long',
};

/** The cause of a failure, in plain words where the file system gave a known code. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return CAUSES[(error as { code?: string }).code ?? ''] ?? error.message;
}

/** The first thing that a schema found wrong, and where. */
export function describeIssue({ issues: [{ path, message }] }: ZodError): string {
  return path.length > 0 ? `${path.join('.')}: ${message}` : message;
}
