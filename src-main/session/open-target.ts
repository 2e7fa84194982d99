import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { exampleNamed } from '../examples/examples';
import { InputError } from '../input-error';
import { newContent } from '../project/content';
import type { ProjectSource } from '../project/format';
import { attachFrames, openSource, type Opened } from '../project/open-project';
import { isProjectPath } from '../project/extension';
import { lastWritten, readProject } from '../project/project-file';
import type { RecoveryFolder } from '../project/recovery';
import type { OpenTarget } from './contract';

export interface Work extends Opened {
  /** Names the autosave. Recovered work keeps its id, and so takes its autosave over. */
  readonly id: string;
  /** The project file, if there is one. */
  readonly path: string | null;
  /** When that file was last written. */
  readonly written: number | null;
  /** Whether it differs from its file from the start. */
  readonly unsaved: boolean;
  /** The clip's name, and the folder that it lies in: what is saved or exported is offered a place there. */
  readonly name: string;
  readonly folder: string;
}

/** A clip in camel/frames is better known as camel. */
const GENERIC_NAME = /^(frames|images|imgs?\d?)$/i;

async function whereabouts(source: ProjectSource): Promise<Pick<Work, 'name' | 'folder'>> {
  if ('example' in source) return { name: exampleNamed(source.example).title, folder: homedir() };
  const path = source.paths.length > 1 ? dirname(source.paths[0]) : source.paths[0];
  const folder = dirname(path);
  const name = (await stat(path)).isDirectory() ? basename(path) : parse(path).name;
  return { name: (GENERIC_NAME.test(name) && basename(folder)) || name, folder };
}

/** `~` is a shell's word, but people type it into file dialogs too. */
export function absolute(path: string): string {
  return /^~($|[\\/])/.test(path) ? join(homedir(), path.slice(1)) : resolve(path);
}

export function nameOfTarget(target: OpenTarget): string {
  if ('example' in target) return exampleNamed(target.example).title;
  if ('recovery' in target) return 'unsaved work';
  return target.paths.length > 1 ? `${target.paths.length} files` : basename(target.paths[0]);
}

async function open(
  target: OpenTarget,
  recoveries: RecoveryFolder,
  signal: AbortSignal,
): Promise<Omit<Work, 'name' | 'folder'>> {
  const fresh = { id: randomUUID(), path: null, written: null, unsaved: false };
  if ('example' in target) {
    const content = newContent(exampleNamed(target.example).settings);
    return { ...fresh, source: target, content, clip: await openSource(target) };
  }
  // A long video is shown at once, and counted meanwhile.
  const options = { signal, early: {} };
  const relink = target.relink?.map(absolute);
  if ('recovery' in target) {
    const { id, data, name, path: home, savedAt } = await recoveries.read(target.recovery);
    // If the project was saved since, Save must not replace that newer work unasked.
    const written = await lastWritten(home);
    const path = written && written > savedAt ? null : home;
    return { id, path, written, unsaved: true, ...(await attachFrames(data, name, { relink, ...options })) };
  }
  const paths = target.paths.map(absolute);
  const path = paths.find(isProjectPath);
  if (!path) {
    const source = { paths, range: target.range };
    return { ...fresh, source, content: newContent(), clip: await openSource(source, options) };
  }
  if (paths.length > 1) throw new InputError(`${path} is a project: open it by itself.`);
  if (target.range) throw new InputError(`${path} is a project, which has its own range of frames.`);
  const written = await lastWritten(path);
  const opened = await attachFrames(await readProject(path), path, { relink, ...options });
  return { ...fresh, ...opened, path, written, unsaved: relink !== undefined };
}

export async function openTarget(
  target: OpenTarget,
  recoveries: RecoveryFolder,
  signal: AbortSignal,
): Promise<Work> {
  const work = await open(target, recoveries, signal);
  try {
    signal.throwIfAborted();
    return { ...work, ...(await whereabouts(work.source)) };
  } catch (error) {
    await work.clip.close();
    throw error;
  }
}
