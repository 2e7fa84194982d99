// Finds out what kind of masks a path holds.
import { basename, dirname, join, resolve } from 'node:path';
import type { Clip } from '../clip';
import { kindOf, listFolder } from '../folder';
import { isImageName, isVideoName } from '../formats';
import { inFrameOrder, stemOf } from '../natural-order';
import { bareStem } from './tool-names';

export type AnnotationFormat = 'json' | 'yolo' | 'cvat' | 'cvat-xml' | 'roi';

export interface MaskFiles {
  /**
   * A `file` need not be named after a frame, while `images` must. `objects` are folders of black-and-white
   * masks, each named by an id.
   */
  readonly format: 'file' | 'images' | 'objects' | AnnotationFormat;
  readonly paths: readonly string[];
}

const isJson = (path: string): boolean => /\.json(\.gz)?$/i.test(path);
const isXml = (path: string): boolean => /\.xml$/i.test(path);
const isRoi = (path: string): boolean => /\.roi$/i.test(path);
const isYaml = (path: string): boolean => /\.ya?ml$/i.test(path);
const isText = (path: string): boolean => /\.txt$/i.test(path);
const isPlane = (path: string): boolean => isImageName(path) || /(?<!_seg)\.npy$/i.test(path);
/** What Cellpose saves beside its masks. */
const NOT_A_MASK = /_(outlines|flows|dp|cp_output)$/i;
/** What comes with a data set, and annotates nothing. */
const PAPERWORK =
  /^((readme(\..+)?|licen[sc]e)\.txt|(classes|labels|labelmap|train|val|valid|test|default)\.txt|(run|notes|dataset_meta)\.json|(person_keypoints|captions|image_info|labels)_(default|train|val|test)\w*\.json)$/i;
/** These lie among the photographs that they annotate. */
const OF_ALL_IMAGES = /^(_annotations\.coco\.json|annotations\.xml)$/;
/** The folders of a data set that may hold its annotations. */
const PART = /^(labels|annotations|masks|(train|val|valid|validation|test|default)\d*|obj_\w+_data)$/i;

function ofFiles(all: readonly string[]): MaskFiles {
  const files = all.filter((file) => !PAPERWORK.test(basename(file)));
  const json = files.filter(isJson);
  const planes = files.filter((file) => isPlane(file) && !NOT_A_MASK.test(stemOf(file)));
  // An image that has a file named after it is what that file annotates.
  const annotated = new Set([
    ...json.map(stemOf),
    ...planes
      .map(stemOf)
      .filter((stem) => bareStem(stem) !== stem)
      .map(bareStem),
  ]);
  const labelled = new Set(files.filter(isText).map(stemOf));
  const isLabelledPhotograph = (file: string): boolean =>
    /\.jpe?g$/i.test(file) && labelled.has(stemOf(file));
  const images = planes.filter((file) => !annotated.has(stemOf(file)) && !isLabelledPhotograph(file));
  const whole = files.filter((file) => OF_ALL_IMAGES.test(basename(file)));
  const kinds: MaskFiles[] = [
    { format: whole.some(isXml) ? 'cvat-xml' : 'json', paths: whole.slice(0, 1) },
    { format: 'images', paths: images },
    { format: 'json', paths: json },
    { format: 'roi', paths: files.filter(isRoi) },
    { format: 'yolo', paths: files.filter(isText) },
    { format: 'cvat-xml', paths: files.filter(isXml) },
  ];
  const { format, paths } = kinds.find((kind) => kind.paths.length > 0) ?? kinds[1];
  return { format, paths: inFrameOrder(paths) };
}

/** Folders such as a data set's splits, taken together. The first that has anything decides the format. */
async function ofParts(folders: readonly string[], clip: Pick<Clip, 'files'>): Promise<MaskFiles> {
  const parts = await Promise.all([...folders].sort().map((folder) => ofFolder(folder, clip)));
  const { format = 'images' } = parts.find(({ paths }) => paths.length > 0) ?? {};
  return { format, paths: parts.flatMap((part) => (part.format === format ? part.paths : [])) };
}

async function ofFolder(folder: string, clip: Pick<Clip, 'files'>): Promise<MaskFiles> {
  const { files, folders } = await listFolder(folder);
  const child = (name: string): string | undefined =>
    [...files, ...folders].find((path) => basename(path) === name);
  if (child('SegmentationObject') ?? child('SegmentationClass')) return { format: 'cvat', paths: [folder] };
  if (child('run.json') && child('masks')) return ofFolder(join(folder, 'masks'), clip);
  if (child('labels') && files.some(isYaml)) return ofFolder(join(folder, 'labels'), clip);
  // Masks may lie beside the frames.
  const frames = new Set(clip.files);
  const others = files.filter((file) => !frames.has(resolve(file)));
  const found = ofFiles(others);
  if (found.paths.length > 0) return found;
  const objects = folders.filter((path) => /^[1-9]\d*$/.test(basename(path)));
  if (objects.length > 0 && basename(folder) !== 'labels') return { format: 'objects', paths: objects };
  const videos = others.filter(isVideoName);
  if (videos.length === 1) return { format: 'file', paths: videos };
  const own = ofFiles(files);
  if (own.paths.length > 0) return own;
  // A folder that is zipped again gets a level more.
  const all = folders.length === 1 || basename(folder) === 'labels';
  return ofParts(
    folders.filter((path) => all || PART.test(basename(path))),
    clip,
  );
}

export async function findMaskFiles(paths: readonly string[], clip: Pick<Clip, 'files'>): Promise<MaskFiles> {
  if (paths.length !== 1) return ofFiles(paths);
  const [path] = paths;
  if ((await kindOf(path)) === 'folder') return ofFolder(path, clip);
  if (isRoi(path)) return { format: 'roi', paths };
  if (basename(path) === 'run.json' || isYaml(path)) return ofFolder(dirname(path), clip);
  return { format: isJson(path) ? 'json' : isText(path) ? 'yolo' : isXml(path) ? 'cvat-xml' : 'file', paths };
}
