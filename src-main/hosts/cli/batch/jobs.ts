import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
import { InputError } from '../../../input-error';
import { isImageName, isVideoName } from '../../../media/formats';
import { compareNaturally } from '../../../media/natural-order';
import { isProjectPath } from '../../../project/extension';

export interface BatchJob {
  /** Of its folder in the output. With a root it may have slashes. */
  readonly name: string;
  readonly source: string;
}

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

/** Folders that data sets put inside a clip's own. */
const GENERIC = /^(frames|images|imgs?|img1|rgb|color|JPEGImages)$/i;

function withoutExtension(path: string): string {
  const known = isImageName(path) || isVideoName(path) || isProjectPath(path);
  return known ? join(dirname(path), parse(path).name) : path;
}

/** A name depends on its own source alone, so that it stays the same as the list grows or is split. */
function nameOf(source: string, root?: string): string {
  const path = GENERIC.test(basename(source)) ? dirname(source) : withoutExtension(source);
  if (root === undefined) return basename(path);
  const parts = relative(root, path).split(sep);
  if (parts[0] === '..' || parts[0] === '' || isAbsolute(parts[0]))
    throw new InputError(`${source} is not inside ${root}.`);
  return parts.join('/');
}

/** In an order that does not depend on how the sources were listed, so that every shard agrees on it. */
export function jobsOf(sources: readonly string[], root?: string): BatchJob[] {
  const jobs = [...new Set(sources.map((source) => resolve(source)))]
    .map((source) => ({ source, name: nameOf(source, root) }))
    .sort((a, b) => compareNaturally(a.name, b.name));
  const taken = new Map<string, BatchJob>();
  for (const job of jobs) {
    const twin = taken.get(job.name.toLowerCase());
    if (twin) {
      throw new InputError(
        `${twin.source} and ${job.source} would both be written to ${job.name}. Rename one, or name clips by their paths with --root.`,
      );
    }
    taken.set(job.name.toLowerCase(), job);
  }
  return jobs;
}

export function inShard(jobs: readonly BatchJob[], { index, count }: Shard): BatchJob[] {
  return jobs.filter((_, position) => position % count === index - 1);
}

export function expand(pattern: string, { name, source }: BatchJob): string {
  const values: Record<string, string> = { name, source, dir: dirname(source) };
  return pattern.replace(/\{(name|source|dir)\}/g, (_, key: string) => values[key]);
}
