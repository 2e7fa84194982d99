import { readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../input-error';
import type { Clip } from '../media/clip';
import type { Content } from './content';
import { describeError } from '../describe';
import {
  formatProject,
  parseProject,
  PROJECT_EXTENSION,
  type ProjectData,
  type ProjectSource,
} from './format';
import { writeAtomically } from '../write-atomically';

export function isProjectPath(path: string): boolean {
  return extname(path).toLowerCase() === `.${PROJECT_EXTENSION}`;
}

export function withProjectExtension(path: string): string {
  return isProjectPath(path) ? path : `${path}.${PROJECT_EXTENSION}`;
}

export function projectData(source: ProjectSource, clip: Clip, content: Content): ProjectData {
  const frames = { width: clip.width, height: clip.height, count: clip.stems.length };
  return { source, frames, ...content, frameNames: new Map(clip.stems.entries()) };
}

async function mapPaths(
  data: ProjectData,
  map: (path: string) => Promise<string> | string,
): Promise<ProjectData> {
  if (!('paths' in data.source)) return data;
  return { ...data, source: { ...data.source, paths: await Promise.all(data.source.paths.map(map)) } };
}

/** A path with the links among its folders followed, since ".." must not depend on the way in. */
async function inRealFolder(path: string): Promise<string> {
  return join(await realpath(dirname(path)).catch(() => dirname(path)), basename(path));
}

async function folderOfProject(path: string): Promise<string> {
  return dirname(await realpath(path).catch(() => inRealFolder(resolve(path))));
}

/** In milliseconds since 1970; null if there is no such file. */
export async function lastWritten(path: string | null): Promise<number | null> {
  return (path && (await stat(path).catch(() => null))?.mtimeMs) || null;
}

export async function readProject(path: string): Promise<ProjectData> {
  const text = await readFile(path, 'utf8').catch((error: unknown) => {
    throw new InputError(`Cannot read ${path}: ${describeError(error)}.`);
  });
  const folder = await folderOfProject(path);
  return mapPaths(parseProject(text, path), (source) => resolve(folder, source));
}

export async function writeProject(path: string, data: ProjectData): Promise<void> {
  const folder = await folderOfProject(path);
  const portable = await mapPaths(
    data,
    async (source) => relative(folder, await inRealFolder(source)).replaceAll(sep, '/') || '.',
  );
  await writeAtomically(path, formatProject(portable)).catch((error: unknown) => {
    throw new InputError(`Cannot save ${path}: ${describeError(error)}. Nothing on the disk was changed.`);
  });
}
