import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../input-error';
import { LIMITS } from '../limits';
import { LAST_BYTE_ID } from '../marks/id-plane';
import { BACKGROUND, type FrameMarks, type Marks } from '../marks/planes';
import { stamp, stencilOf, stencilsByValue, type Stencil } from '../marks/stencil';
import { identify, type AnnotationContext, type ObjectName } from './annotations/instances';
import { readAnnotations } from './annotations/read';
import { namesOfExport } from './annotations/run-names';
import type { Clip } from './clip';
import { kindOf } from './folder';
import { groupBy } from './group-by';
import { inArchive } from './masks/archive';
import { findMaskFiles } from './masks/find-files';
import { tooManyObjects, unpacked, type PackedSwatches } from './masks/interpret';
import { FrameNames } from './masks/match-names';
import { describeIdMap, numberObjects, type MappedId } from './masks/numbering';
import { readPixels, type PixelOptions } from './masks/read-pixels';
import { stemOf } from './natural-order';

/** A folder whose files are named like their frames, a selection of such files, or one file. */
type Paths = string | readonly string[];

export interface MarksFiles {
  /** Strokes. */
  readonly marks?: Paths;
  /** Whole key masks: images, a stack, a matte video or annotations. */
  readonly masks?: Paths;
  /** Where one file that is not named like a frame goes. The first frame unless given. */
  readonly frame?: number;
  readonly signal?: AbortSignal;
}

export interface ImportedMarks {
  /** Ascending. */
  readonly frames: readonly number[];
  /** By frame. Each is made as it is asked for. */
  readonly planes: Iterable<[number, FrameMarks]>;
  /** By id, for the objects that the files name. */
  readonly names: ReadonlyMap<number, ObjectName>;
  readonly idMap: readonly MappedId[];
  /** What was guessed or left out, in sentences for the user. */
  readonly warnings: readonly string[];
}

interface Found {
  readonly planes: ReadonlyMap<number, PackedSwatches>;
  readonly names?: ImportedMarks['names'];
  readonly idMap?: ImportedMarks['idMap'];
}

type Context = PixelOptions & Pick<AnnotationContext, 'clip' | 'names' | 'frameOf'>;

/** Each code of the parts is an id. */
function planeOfIds(
  path: string,
  parts: ReadonlyMap<number, Stencil>,
  { clip, kind }: Context,
): PackedSwatches {
  const highest = [...parts.keys()].reduce((a, b) => Math.max(a, b), 0);
  const values = Array.from({ length: highest + 1 }, (_, id) => (parts.has(id) ? id : undefined));
  return { path, kind, width: clip.width, lossy: false, meaning: 'ids', deep: true, parts, values };
}

async function readImages(files: readonly string[], context: Context): Promise<Map<number, PackedSwatches>> {
  const planes = new Map<number, PackedSwatches>();
  for (const file of files) {
    context.signal?.throwIfAborted();
    const named = context.names.find(stemOf(file), false);
    if (named === 'omitted') continue;
    // A stack that is alone in its folder is named after no frame.
    if (named === undefined && files.length > 1) throw context.names.noSuchFrame(file);
    const frameOf = (): number => {
      if (named === undefined) throw context.names.noSuchFrame(file);
      return named;
    };
    for (const [frame, plane] of await readPixels(context.clip, file, { ...context, frameOf })) {
      const twin = planes.get(frame);
      if (twin) throw new InputError(`${file}: it is for the same frame as ${basename(twin.path)}.`);
      planes.set(frame, plane);
    }
  }
  return planes;
}

async function readObjectFolders(
  folders: readonly string[],
  context: Context,
): Promise<Map<number, PackedSwatches>> {
  const { clip } = context;
  const objects = new Map<number, Map<number, Stencil>>();
  const found = await Promise.all(folders.map((folder) => findMaskFiles([folder], clip)));
  context.names.survey(found.flatMap(({ paths }) => paths.map(stemOf)));
  for (const [i, folder] of folders.entries()) {
    const id = Number(basename(folder));
    if (id > LIMITS.objects) throw tooManyObjects(folder);
    for (const [frame, plane] of await readImages(found[i].paths, context)) {
      const inside = unpacked(
        plane,
        plane.values.map((value) => Number(value !== undefined)),
        clip,
      );
      objects.set(frame, (objects.get(frame) ?? new Map()).set(id, stencilOf(inside, clip)));
    }
  }
  return new Map([...objects].map(([frame, parts]) => [frame, planeOfIds(folders[0], parts, context)]));
}

/** `beside` is where an export's record would be. */
async function readKind(given: readonly string[], context: Context, beside?: string): Promise<Found> {
  if (given.length === 1 && /\.zip$/i.test(given[0]) && (await kindOf(given[0])) === 'file')
    return inArchive(given[0], (folder) => readKind([folder], context, dirname(resolve(given[0]))));
  const { clip } = context;
  const { format, paths } = await findMaskFiles(given, clip);
  if (paths.length === 0) throw new InputError(`${given[0]}: there are no images or annotations here.`);
  const folder = dirname(resolve(paths[0]));
  let found: Found;
  if (format !== 'file' && format !== 'images' && format !== 'objects') {
    const warn = (clause: string): void => context.warn(`${basename(given[0])}: ${clause}.`);
    const annotations = await readAnnotations(format, paths, { ...context, warn });
    const { ids, names, idMap } = identify(given[0], annotations, warn);
    if (ids.size === 0) throw new InputError(`${given[0]}: it has no masks for these frames.`);
    const planes = new Map<number, PackedSwatches>();
    for (const [frame, instances] of annotations) {
      const codes = new Uint16Array(clip.width * clip.height);
      for (const instance of instances) stamp(codes, clip, instance.pixels, ids.get(instance) ?? 0);
      planes.set(frame, planeOfIds(given[0], stencilsByValue(codes, clip), context));
    }
    // CVAT's files have classes only.
    const named = format.startsWith('cvat') ? await namesOfExport(beside ?? folder, format) : [];
    found = { planes, idMap, names: new Map([...names, ...named]) };
  } else {
    const read = {
      file: async () => new Map(await readPixels(clip, paths[0], context)),
      images() {
        context.names.survey(paths.map(stemOf));
        return readImages(paths, context);
      },
      objects: () => readObjectFolders(paths, context),
    };
    found = { planes: await read[format](), names: await namesOfExport(dirname(folder), basename(folder)) };
  }
  if (found.planes.size === 0 && format !== 'file')
    throw new InputError(`${given[0]}: there are no images here for this range of frames.`);
  return found;
}

/** Reads strokes and key masks for a clip. Rejects with an `InputError` that names the file at fault. */
export async function importMarks(
  clip: Clip,
  { marks, masks, frame, signal }: MarksFiles,
): Promise<ImportedMarks> {
  const warnings = new Map<string, string>();
  // Where many files have one fault, the first speaks for all.
  const warn = (text: string): void => {
    const cause = text.slice(text.indexOf(': '));
    if (!warnings.has(cause)) warnings.set(cause, text);
  };
  const frameIn = (names: FrameNames, path: string, stem = stemOf(path), labels = false): number => {
    names.survey([stem], labels);
    const named = names.find(stem, true);
    if (named === 'omitted') throw new InputError(`${path}: its frame is outside the range that was opened.`);
    if (named !== undefined || frame !== undefined) return named ?? frame!;
    if (clip.stems.length === 1) return 0;
    if (names.promisesFrame(stem)) throw names.noSuchFrame(path);
    if (/\d/.test(stem)) warn(`${basename(path)}: its name tells no frame, so it is put on the first.`);
    return 0;
  };

  const found: Found[] = [];
  const guesses: string[] = [];
  for (const [kind, paths] of [
    ['mask', masks],
    ['strokes', marks],
  ] as const) {
    if (paths === undefined) continue;
    const names = new FrameNames(clip);
    const frameOf = frameIn.bind(null, names);
    found.push(await readKind([paths].flat(), { clip, kind, names, frameOf, warn, signal }));
    guesses.push(...names.warnings);
  }
  signal?.throwIfAborted();
  const all = found.flatMap(({ planes }) => [...planes]);
  const numbered = numberObjects(
    all.map(([, plane]) => plane),
    warn,
  );
  const byFrame = groupBy(all.keys(), (i) => all[i][0]);
  const frames = [...byFrame.keys()].sort((a, b) => a - b);
  const highestOf = (table: readonly number[]): number => table.reduce((a, b) => Math.max(a, b), 0);
  function* planes(): Generator<[number, FrameMarks]> {
    for (const at of frames) {
      const own = byFrame.get(at)!.map((i) => {
        const [[, plane], table] = [all[i], numbered.tables[i]];
        if (plane.kind === 'strokes' && highestOf(table) > BACKGROUND)
          throw tooManyObjects(plane.path, LAST_BYTE_ID);
        return [plane.kind, unpacked(plane, table, clip, plane.kind === 'mask' ? highestOf(table) : 0)];
      });
      yield [at, Object.fromEntries(own)];
    }
  }
  const idMap = [...found.flatMap((own) => own.idMap ?? []), ...numbered.idMap];
  // One colour or shade is object 1, as anyone would expect.
  const surprising = idMap.length > 1 || idMap.some(({ id }) => id > 1);
  return {
    frames,
    planes: { [Symbol.iterator]: planes },
    names: new Map(found.flatMap((own) => [...(own.names ?? [])])),
    idMap,
    warnings: [...guesses, ...warnings.values(), ...(surprising ? [describeIdMap(idMap)] : [])],
  };
}

/** The planes alone. */
export const readMarks = async (clip: Clip, files: MarksFiles): Promise<Marks> =>
  new Map((await importMarks(clip, files)).planes);
