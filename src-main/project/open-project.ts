import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { exampleNamed } from '../examples/examples';
import { InputError } from '../input-error';
import type { ClipMarks } from '../marks/marks';
import type { Clip, OpenOptions } from '../media/clip';
import { openClip } from '../media/open-clip';
import type { Check } from './checks';
import { contentOf, type Content } from './content';
import type { ProjectData, ProjectSource } from './format';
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
  readonly source: ProjectSource;
  readonly clip: Clip;
  readonly content: Content;
}

type Opening = Pick<OpenOptions, 'signal' | 'early'>;

export function openSource(source: ProjectSource, options: Opening = {}): Promise<Clip> {
  if ('example' in source) return exampleNamed(source.example).open();
  const { paths, ...choices } = source;
  return openClip(paths, { ...choices, ...options });
}

/** The source at its new place. Choosing the folder that now holds it is enough. */
function relinked(source: ProjectSource, chosen: readonly string[]): ProjectSource {
  if (!('paths' in source)) return source;
  const inside = source.paths.map((path) => join(chosen[0], basename(path)));
  return {
    ...source,
    paths: chosen.length === 1 && inside.every((path) => existsSync(path)) ? inside : chosen,
  };
}

/** Marks follow their frames' names, as frames may have come or gone; a wholly renamed clip goes by position. */
function placeMarks({ frames, marks, frameNames }: ProjectData, clip: Clip, project: string): ClipMarks {
  const mismatch = (cause: string): InputError =>
    new InputError(`${clip.path} does not fit ${project}: ${cause}.`);
  if (clip.width !== frames.width || clip.height !== frames.height) {
    throw mismatch(`its frames are ${clip.width} x ${clip.height}, not ${frames.width} x ${frames.height}`);
  }
  const indices = new Map(clip.stems.map((stem, index) => [stem, index]));
  const found = (frame: number): number | undefined => indices.get(frameNames.get(frame)!);
  const place = (frame: number): number => found(frame) ?? frame;
  const marked = [
    marks.background,
    ...marks.objects.flatMap(({ prompts, locks }) => [prompts, locks]),
  ].flatMap((byFrame) => [...byFrame.keys()]);
  const lost = marked.find((frame) => found(frame) === undefined);
  const renamed = clip.stems.length === frames.count && marked.every((frame) => place(frame) === frame);
  if (lost !== undefined && !renamed) throw mismatch(`the marked frame ${frameNames.get(lost)} is missing`);

  const moved = <T>(byFrame: ReadonlyMap<number, T>): Map<number, T> =>
    new Map([...byFrame].map(([frame, value]) => [place(frame), value]));
  const end = clip.stems.length - 1;
  const objects = marks.objects.map(({ prompts, locks, span, pins, ...rest }) => {
    const placed = pins?.map((pin) => ({ ...pin, frame: Math.min(end, place(pin.frame)) }));
    const object = { ...rest, prompts: moved(prompts), locks: moved(locks), ...(placed && { pins: placed }) };
    if (!span) return object;
    const first = span.first === 0 ? 0 : Math.min(end, place(span.first));
    const last = span.last === frames.count - 1 ? end : Math.min(end, place(span.last));
    return { ...object, span: { first, last: Math.max(first, last) } };
  });
  return { objects, background: moved(marks.background) };
}

/** Likewise. A check is not worth refusing a project for, so one whose frame is gone goes too. */
function placeChecks({ checks, frames, frameNames }: ProjectData, { stems }: Clip): Check[] {
  const indices = new Map(stems.map((stem, index) => [stem, index]));
  return checks.flatMap((check) => {
    const frame = indices.get(frameNames.get(check.frame)!);
    return frame !== undefined ? { ...check, frame } : stems.length === frames.count ? check : [];
  });
}

/** Opens the frames of a project and lays its marks on them. `name` is for errors. */
export async function attachFrames(
  data: ProjectData,
  name: string,
  { relink, signal, early }: { relink?: readonly string[] } & Opening = {},
): Promise<Opened> {
  const source = relink ? relinked(data.source, relink) : data.source;
  const missing = 'paths' in source && source.paths.find((path) => !existsSync(path));
  if (missing) throw new FramesMissingError(name, missing);
  const clip = await openSource(source, {
    signal,
    early: early && { ...early, frames: data.frames.count },
  });
  try {
    const objects = [...data.objects].sort((a, b) => a.id - b.id);
    return {
      source,
      clip,
      content: {
        ...contentOf(data),
        objects,
        marks: placeMarks(data, clip, name),
        checks: placeChecks(data, clip),
      },
    };
  } catch (error) {
    await clip.close();
    throw error;
  }
}

/** A project's frames, with all that the user made of them. The caller closes the clip. */
export async function openProject(path: string): Promise<Content & Pick<Opened, 'clip' | 'source'>> {
  if (typeof path !== 'string') throw new InputError('A project is opened by its path.');
  const { content, ...opened } = await attachFrames(await readProject(path), path);
  return { ...content, ...opened };
}
