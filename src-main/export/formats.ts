import { followsCulture } from '../culture/lineage';
import { InputError } from '../input-error';
import { LAST_BYTE_ID } from '../marks/id-plane';

/**
 * In the order in which they are offered. `entry` is the file or folder that a format adds to the output. A
 * `video` needs ffmpeg, and `colours` asks for mattes with the objects' own colours.
 */
export const EXPORT_FORMATS = [
  {
    name: 'masks',
    title: 'Masks',
    description: 'An indexed PNG a frame whose values are object ids, as in DAVIS',
    group: 'Images',
    entry: 'masks',
  },
  {
    name: 'probability',
    title: 'Probability maps',
    description: 'A 16-bit PNG for each object and frame: how likely each pixel is to be it',
    group: 'Images',
    entry: 'probability',
  },
  {
    name: 'interval',
    title: 'Interval maps',
    description: 'A 16-bit PNG for each object and frame: how unsure each pixel is',
    group: 'Images',
    entry: 'interval',
  },
  {
    name: 'binary',
    title: 'Black-and-white masks',
    description: 'A PNG for each object and frame, white on the object',
    group: 'Images',
    entry: 'binary',
  },
  {
    name: 'cutouts',
    title: 'Cut-outs',
    description: 'A PNG for each object and frame, transparent outside the mask',
    group: 'Images',
    entry: 'cutouts',
  },
  {
    name: 'frames',
    title: 'Frames',
    description: 'The frames themselves as PNG, to go with annotations of a video or stack',
    group: 'Images',
    entry: 'frames',
  },
  {
    name: 'alpha',
    title: 'Alpha mattes',
    description: 'A 16-bit PNG for each object and frame: its share of each pixel',
    group: 'Soft mattes',
    entry: 'alpha',
  },
  {
    name: 'soft-cutouts',
    title: 'Soft cut-outs',
    description: 'Cut-outs with soft edges that are free of the background',
    group: 'Soft mattes',
    entry: 'soft-cutouts',
    colours: true,
  },
  {
    name: 'exr',
    title: 'OpenEXR mattes',
    description: 'A half-float EXR for each object and frame, with its alpha in R, G, B and A',
    group: 'Soft mattes',
    entry: 'exr',
  },
  {
    name: 'matte',
    title: 'Matte videos',
    description: 'An MP4 for each object, from black to white by its alpha',
    group: 'Soft mattes',
    entry: 'matte',
    video: true,
  },
  {
    name: 'prores',
    title: 'ProRes 4444',
    description: 'A MOV with alpha for each object: its soft cut-out',
    group: 'Video',
    entry: 'prores',
    colours: true,
    video: true,
  },
  {
    name: 'tiff',
    title: 'TIFF stacks',
    description: 'Masks, probability and interval, for Fiji and napari',
    group: 'Stacks',
    entry: 'tiff',
  },
  {
    name: 'npy',
    title: 'NumPy arrays',
    description: 'Masks, probability and interval as .npy: frame, row, column',
    group: 'Stacks',
    entry: 'npy',
  },
  {
    name: 'overlay',
    title: 'Overlay video',
    description: 'An MP4 of the clip with each object tinted and outlined',
    group: 'Video',
    entry: 'overlay.mp4',
    video: true,
  },
  {
    name: 'heatmap',
    title: 'Heatmap video',
    description: 'An MP4 of the clip that glows where the masks are unsure',
    group: 'Video',
    entry: 'heatmap.mp4',
    video: true,
  },
  {
    name: 'coco',
    title: 'COCO',
    description: 'One JSON file with run-length masks and boxes',
    group: 'Annotations',
    entry: 'coco.json',
  },
  {
    name: 'youtube-vis',
    title: 'YouTube-VIS',
    description: 'One JSON file with a track of run-length masks for each object',
    group: 'Annotations',
    entry: 'youtube-vis.json',
  },
  {
    name: 'yolo',
    title: 'YOLO segmentation',
    description: 'Polygons, images and data.yaml, laid out for Ultralytics',
    group: 'Annotations',
    entry: 'yolo',
  },
  {
    name: 'mot',
    title: 'MOT',
    description: 'Boxes by frame and object, as in MOTChallenge',
    group: 'Annotations',
    entry: 'mot',
  },
  {
    name: 'cvat',
    title: 'CVAT',
    description: 'A zip to upload as "Segmentation mask 1.1"',
    group: 'Annotations',
    entry: 'cvat.zip',
  },
  {
    name: 'cvat-xml',
    title: 'CVAT tracks',
    description: 'An XML file to upload as "CVAT 1.1", with a track of polygons for each object',
    group: 'Annotations',
    entry: 'cvat.xml',
  },
  {
    name: 'ctc',
    title: 'Cell Tracking Challenge',
    description: 'A 16-bit TIFF of labels a frame, and each track with its parent',
    group: 'Annotations',
    entry: 'ctc',
  },
  {
    name: 'rois',
    title: 'ImageJ ROIs',
    description: "A zip for Fiji's ROI Manager, with an outline for each object and frame",
    group: 'Annotations',
    entry: 'rois.zip',
  },
  {
    name: 'measurements',
    title: 'Measurements',
    description: 'A CSV of area and its interval, position, shape, speed and intensity',
    group: 'Tables',
    entry: 'measurements.csv',
  },
  {
    name: 'tracks',
    title: 'Tracks',
    description: 'A CSV with a row for each track: its frames, parent, generation, path and speed',
    group: 'Tables',
    entry: 'tracks.csv',
  },
] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];
export type FormatName = ExportFormat['name'];

export const DEFAULT_FORMATS: readonly FormatName[] = ['masks', 'probability', 'interval'];

export const CULTURE_FORMATS: readonly FormatName[] = ['masks', 'measurements', 'tracks'];

/** A plane for each object and frame is no default where objects are many. */
export const defaultFormats = (
  settings: Parameters<typeof followsCulture>[0],
  objects: number,
): readonly FormatName[] =>
  followsCulture(settings) || objects > LAST_BYTE_ID ? CULTURE_FORMATS : DEFAULT_FORMATS;

/** The formats of these names, each once. Throws an `InputError` for an unknown name or an empty list. */
export function formatsNamed(names: readonly string[]): ExportFormat[] {
  const known: string[] = EXPORT_FORMATS.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined || names.length === 0) {
    const fault =
      unknown === undefined ? 'No export format was chosen' : `"${unknown}" is not an export format`;
    throw new InputError(`${fault}. Choose from ${known.join(', ')}.`);
  }
  return EXPORT_FORMATS.filter(({ name }) => names.includes(name));
}
