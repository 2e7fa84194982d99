// CVAT's own XML, version 1.1: shapes in tracks ("for video"), or by image ("for images").
import { basename, parse, posix } from 'node:path';
import type { Point, Size } from '../../geometry';
import { InputError } from '../../input-error';
import { polygonStencil } from '../../marks/polygon-stencil';
import { intersection, stencilOfRuns, union, type Stencil } from '../../marks/stencil';
import { readText } from '../../read-text';
import { checkSameSize } from '../faults';
import { groupBy } from '../group-by';
import { elementsIn, parseXml, textIn, type XmlElement } from '../xml';
import { ellipseCorners, type AnnotationContext, type Annotations, type Instance } from './instances';

const SHAPES = ['polygon', 'mask', 'ellipse', 'box', 'polyline', 'points', 'cuboid', 'skeleton'];
const WITH_AREA = SHAPES.slice(0, 3);
const OTHER_KINDS: Record<string, string> = {
  annotation: "PASCAL VOC's XML, which has boxes and no masks",
  TrackMate: "TrackMate's XML, which is not read. Export its label image",
  OME: "OME's metadata, not masks",
};

interface Shape extends Omit<Instance, 'pixels'> {
  readonly element: XmlElement;
  readonly frame: number;
  /** Shapes of one group on one frame are the parts of one instance. */
  readonly group?: string;
}

function pixelsOf(path: string, { name, attributes }: XmlElement, size: Size): Stencil {
  const fault = (): InputError =>
    new InputError(`${path}: one of its ${name}s has numbers that are missing or do not fit.`);
  const numbers = (texts: readonly (string | undefined)[]): number[] => {
    const values = texts.map((text) => (text?.trim() ? Number(text) : NaN));
    if (!values.every(Number.isFinite)) throw fault();
    return values;
  };
  const { points = '', rle = '', left, top, cx, cy, rx, ry, rotation = '0' } = attributes;
  if (name === 'ellipse') {
    const [x, y, across, down, degrees] = numbers([cx, cy, rx, ry, rotation]);
    return polygonStencil(ellipseCorners({ x, y }, across, down, (degrees * Math.PI) / 180), size);
  }
  if (name === 'polygon') {
    const pointOf = (pair: string): Point => {
      const [x, y] = pair.split(',');
      const [column, row] = numbers([x, y]);
      return { x: column, y: row };
    };
    return polygonStencil(points.split(';').filter(Boolean).map(pointOf), size);
  }
  // A brush mask has runs along the rows of its box, starting outside.
  const [x, y, width, height, ...runs] = numbers([
    left,
    top,
    attributes.width,
    attributes.height,
    ...rle.split(','),
  ]);
  const whole = [x, y, width, height, ...runs].every(Number.isInteger) && runs.every((run) => run >= 0);
  const fits = width > 0 && width <= 2 * size.width && height <= 2 * size.height;
  if (!whole || !fits || runs.reduce((sum, run) => sum + run) > width * height) throw fault();
  const frame = stencilOfRuns({ x: 0, y: 0, width: size.width, height: size.height }, [
    0,
    size.width * size.height,
  ]);
  return intersection(stencilOfRuns({ x, y, width, height }, runs), frame);
}

/** A project's file holds all of its tasks. */
function taskOfClip(path: string, root: XmlElement, { clip }: AnnotationContext): XmlElement | undefined {
  const tasks = elementsIn(root, 'task');
  if (tasks.length <= 1) return tasks[0];
  const namesOf = (task: XmlElement): string[] => ['name', 'source'].map((tag) => textIn(task, tag) ?? '');
  const own = tasks.filter((task) =>
    namesOf(task).some((name) => parse(name).name === parse(clip.path).name),
  );
  if (own.length === 1) return own[0];
  // Images tell by their names whose they are.
  if (!root.children.some(({ name }) => name === 'track')) return undefined;
  throw new InputError(
    `${path}: it holds ${tasks.length} tasks, and none is named like ${basename(clip.path)}. Export one task.`,
  );
}

const shapesIn = ({ children }: XmlElement): XmlElement[] =>
  children.filter(({ name }) => SHAPES.includes(name));
const isOutside = ({ attributes }: XmlElement): boolean => attributes.outside === '1';

function shapesOfTrack(path: string, track: XmlElement, ours: boolean, { clip }: AnnotationContext): Shape[] {
  const { id, label = '', group_id: group } = track.attributes;
  const elements = shapesIn(track);
  const visible = elements.filter((element) => !isOutside(element));
  // CVAT saves a shape that is in no track as a track of one frame, which it ends on the next.
  const loose = !ours && visible.length === 1;
  return (loose ? visible : elements).flatMap((element) => {
    const frame = Number(element.attributes.frame) - (clip.firstFrame ?? 0);
    if (!Number.isInteger(frame)) throw new InputError(`${path}: a shape of track ${id} names no frame.`);
    return { element, frame, category: label, ...(loose ? { group } : { track: id }) };
  });
}

function shapesOfImages(path: string, images: readonly XmlElement[], context: AnnotationContext): Shape[] {
  const stemOf = ({ attributes: { name = '' } }: XmlElement): string => {
    const { base, name: stem, ext } = posix.parse(name);
    return /^\.[a-z]/i.test(ext) ? stem : base;
  };
  const annotated = images.filter((image) => shapesIn(image).length > 0);
  const places = context.names.findAll(annotated.map(stemOf), images.map(stemOf));
  context.passOver(path, annotated.map(stemOf), places);
  return annotated.flatMap((image, i) => {
    const frame = places[i];
    if (typeof frame !== 'number') return [];
    const { name, width = context.clip.width, height = context.clip.height } = image.attributes;
    checkSameSize(`${path}, ${name}`, { width: Number(width), height: Number(height) }, context.clip);
    return shapesIn(image).map((element) => {
      const { label = '', group_id: group } = element.attributes;
      const track = element.children.find(({ attributes }) => attributes.name === 'track_id')?.text.trim();
      return { element, frame, category: label, group, track: track || undefined };
    });
  });
}

export function readCvatXml(path: string, context: AnnotationContext): Annotations {
  const { clip, warn } = context;
  const root = parseXml(path, readText(path, 'UTF-8'));
  if (root.name !== 'annotations')
    throw new InputError(
      `${path}: it is ${OTHER_KINDS[root.name] ?? "XML, but not CVAT's, which is the one kind that is read"}.`,
    );
  const task = taskOfClip(path, root, context);
  const own = root.children.filter(
    ({ attributes: { task_id: id } }) => !task || !id || id === textIn(task, 'id'),
  );
  const [tracks, images] = ['track', 'image'].map((kind) => own.filter(({ name }) => name === kind));
  const [size] = elementsIn(task ?? root, 'original_size');
  if (size && tracks.length > 0)
    checkSameSize(
      path,
      { width: Number(textIn(size, 'width')), height: Number(textIn(size, 'height')) },
      clip,
    );
  const ours = elementsIn(root, 'generator')[0]?.text === 'Eigenmask';
  const all = [
    ...tracks.flatMap((track) => shapesOfTrack(path, track, ours, context)),
    ...shapesOfImages(path, images, context),
  ];
  const filled = all.filter(({ element }) => WITH_AREA.includes(element.name));
  if (filled.length === 0 && all.length > 0)
    throw new InputError(`${path}: it has boxes, lines or points, but no masks.`);
  if (filled.length < all.length) warn('boxes, lines and points are not masks, and are passed over');
  const late = filled.find(({ frame }) => frame >= clip.stems.length);
  if (late && !clip.firstFrame) warn(`its shapes after frame ${clip.stems.at(-1)} are passed over`);

  const found: Annotations = new Map();
  for (const [frame, shapes] of groupBy(filled, (shape) => shape.frame)) {
    // What CVAT has interpolated counts only beside a shape that somebody drew.
    if (!clip.stems[frame] || shapes.every(({ element }) => element.attributes.keyframe === '0')) continue;
    const depth = ({ element }: Shape): number => Number(element.attributes.z_order ?? 0);
    const shown = shapes.filter(({ element }) => !isOutside(element)).sort((a, b) => depth(a) - depth(b));
    const wholes = groupBy(shown, (shape) =>
      Number(shape.group) ? `${shape.group} ${shape.category}` : shape,
    );
    const instances = [...wholes.values()].map((parts) => ({
      pixels: parts.map(({ element }) => pixelsOf(path, element, clip)).reduce((a, b) => union(a, b)),
      category: parts[0].category === 'background' && !ours ? null : parts[0].category,
      track: parts[0].track,
    }));
    found.set(frame, instances);
  }
  return found;
}
