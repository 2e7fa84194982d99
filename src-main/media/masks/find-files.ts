// Finds out what kind of masks a path holds.
import { basename, dirname, join, resolve } from 'node:path';
import type { Clip } from '../clip';
import { kindOf, listFolder } from '../folder';
import { isImageName, isVideoName } from '../formats';
import { inFrameOrder, stemOf } from '../natural-order';

export interface MaskFiles {
  /**
   * A `file` need not be named after a frame, while `images` must. `objects` are folders of black-and-white
   * masks, each named by an id.
   */
  readonly format: 'file' | 'images' | 'objects' | 'json' | 'yolo' | 'cvat';
  readonly paths: readonly string[];
}

const isJson = (path: string): boolean => /\.json(\.gz)?$/i.test(path) && basename(path) !== 'run.json';
const isYaml = (path: string): boolean => /\.ya?ml$/i.test(path);
const isText = (path: string): boolean => /\.txt$/i.test(path);
const isPlane = (path: string): boolean => isImageName(path) || /(?<!_seg)\.npy$/i.test(path);
/** What Cellpose saves beside its masks. */
const NOT_A_MASK = /_(outlines|flows|dp|cp_output)$/i;

function ofFiles(files: readonly string[]): MaskFiles {
  const json = files.filter(isJson);
  const annotated = new Set(json.map(stemOf));
  const images = files.filter(
    (file) => isPlane(file) && !annotated.has(stemOf(file)) && !NOT_A_MASK.test(stemOf(file)),
  );
  if (images.length > 0) return { format: 'images', paths: inFrameOrder(images) };
  if (json.length > 0) return { format: 'json', paths: inFrameOrder(json) };
  const texts = files.filter(isText);
  return texts.length > 0 ? { format: 'yolo', paths: texts } : { format: 'images', paths: [] };
}

async function ofFolder(folder: string, clip: Pick<Clip, 'files'>): Promise<MaskFiles> {
  const { files, folders } = await listFolder(folder);
  const child = (name: string): string | undefined =>
    [...files, ...folders].find((path) => basename(path) === name);
  if (child('SegmentationObject') ?? child('SegmentationClass')) return { format: 'cvat', paths: [folder] };
  if (child('run.json') && child('masks')) return ofFolder(join(folder, 'masks'), clip);
  if (child('labels') && files.some(isYaml)) return ofYolo(join(folder, 'labels'));
  // Masks may lie beside the frames.
  const frames = new Set(clip.files);
  const others = files.filter((file) => !frames.has(resolve(file)));
  const found = ofFiles(others);
  if (found.paths.length > 0) return found;
  const objects = folders.filter((path) => /^[1-9]\d*$/.test(basename(path)));
  if (objects.length > 0) return { format: 'objects', paths: objects };
  const videos = others.filter(isVideoName);
  return videos.length === 1 ? { format: 'file', paths: videos } : ofFiles(files);
}

/** Ultralytics may keep its labels in a folder for each split. */
async function ofYolo(labels: string): Promise<MaskFiles> {
  const { files, folders } = await listFolder(labels);
  const splits = await Promise.all(folders.map(listFolder));
  return { format: 'yolo', paths: [...files, ...splits.flatMap((split) => split.files)].filter(isText) };
}

export async function findMaskFiles(paths: readonly string[], clip: Pick<Clip, 'files'>): Promise<MaskFiles> {
  if (paths.length !== 1) return ofFiles(paths);
  const [path] = paths;
  if ((await kindOf(path)) === 'folder') return ofFolder(path, clip);
  if (basename(path) === 'run.json') return ofFolder(dirname(path), clip);
  if (isYaml(path)) return ofYolo(join(dirname(path), 'labels'));
  return {
    format: isJson(path) ? 'json' : isText(path) ? 'yolo' : /\.zip$/i.test(path) ? 'cvat' : 'file',
    paths,
  };
}
