import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Marks } from '../marks/planes';
import { exampleNamed } from '../examples/examples';
import { InputError } from '../input-error';
import type { Clip } from '../media/clip';
import { openClip } from '../media/open-clip';
import type { Content, PackedMarks } from './content';
import type { ProjectData, Source } from './format';
import { MarkPlanes } from './mark-planes';
import { readProject } from './project-file';

export class FramesMissingError extends InputError {
  constructor(
    project: string,
    readonly expected: string,
  ) {
    super(`The frames of ${project} are not at ${expected}. Open the project in the app to find them again.`);
  }
}

export interface Opened {
  readonly source: Source;
  readonly clip: Clip;
  readonly content: Content;
}

export function openSource(source: Source, signal?: AbortSignal): Promise<Clip> {
  if ('example' in source) return exampleNamed(source.example).open();
  return openClip(source.paths, { range: source.range, signal });
}

/** The source at its new place. Choosing the folder that now holds it is enough. */
function relinked(source: Source, chosen: readonly string[]): Source {
  if (!('paths' in source)) return source;
  const inside = source.paths.map((path) => join(chosen[0], basename(path)));
  return {
    ...source,
    paths: chosen.length === 1 && inside.every((path) => existsSync(path)) ? inside : chosen,
  };
}

/** Marks follow their frames' names, as frames may have come or gone; a wholly renamed clip goes by position. */
function placeMarks({ frames, marks }: ProjectData, clip: Clip, project: string): Map<number, PackedMarks> {
  const mismatch = (cause: string): InputError =>
    new InputError(`${clip.path} does not fit ${project}: ${cause}.`);
  if (clip.width !== frames.width || clip.height !== frames.height) {
    throw mismatch(`its frames are ${clip.width} x ${clip.height}, not ${frames.width} x ${frames.height}`);
  }
  const indices = new Map(clip.stems.map((stem, index) => [stem, index]));
  const lost = marks.filter(({ name }) => !indices.has(name));
  const renamed = lost.length > 0 && clip.stems.length === frames.count;
  const shifted = marks.some(({ frame, name }) => (indices.get(name) ?? frame) !== frame);
  if (lost.length > 0 && (!renamed || shifted)) throw mismatch(`the marked frame ${lost[0].name} is missing`);
  return new Map(marks.map(({ frame, name, ...packed }) => [indices.get(name) ?? frame, packed]));
}

/** Opens the frames of a project and lays its marks on them. `name` is for errors. */
export async function attachFrames(
  data: ProjectData,
  name: string,
  { relink, signal }: { relink?: readonly string[]; signal?: AbortSignal } = {},
): Promise<Opened> {
  const source = relink ? relinked(data.source, relink) : data.source;
  const missing = 'paths' in source && source.paths.find((path) => !existsSync(path));
  if (missing) throw new FramesMissingError(name, missing);
  const clip = await openSource(source, signal);
  try {
    const objects = [...data.objects].sort((a, b) => a.id - b.id);
    return {
      source,
      clip,
      content: { objects, settings: data.settings, marks: placeMarks(data, clip, name) },
    };
  } catch (error) {
    await clip.close();
    throw error;
  }
}

/** What the app hands the engine for this project. The caller closes the clip. */
export async function openProject(
  path: string,
): Promise<Omit<Content, 'marks'> & { clip: Clip; marks: Marks }> {
  const { clip, content } = await attachFrames(await readProject(path), path);
  return { ...content, clip, marks: new MarkPlanes().all(content) };
}
