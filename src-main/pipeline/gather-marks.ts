import { isLinked, withLabelsLinked } from '../culture/labels';
import { InputError } from '../input-error';
import { amendPrompt, withSpans } from '../marks/change';
import { boxInFrame, checkedMarks } from '../marks/check';
import { marksFromPlanes } from '../marks/from-planes';
import { locatedObjects, NO_MARKS, type ClipMarks } from '../marks/marks';
import { overlay } from '../marks/overlay';
import type { Clip } from '../media/clip';
import { importMarks, type ImportedMarks } from '../media/marks-files';
import { newContent, withMarks, withNames, withObjects, type Content } from '../project/content';
import { exclude, paint, stencilOfDrawing } from '../project/frame-edits';
import { renumberingWarnings } from '../segment/culture/warnings';
import { KEYED_OBJECT, usesColourKey } from '../segment/settings';
import { checkMarksRequest, isPaths, type MarksRequest } from './request';

/** A click's radius, as a share of the frame's longer side. */
const CLICK_RADIUS = 0.004;

/** A clip, and the place of its first frame in the whole source. */
interface Excerpt {
  readonly clip: Clip;
  readonly offset: number;
}

function frameIn({ clip, offset }: Excerpt, frame: number, what: string): number {
  if (clip.stems[frame - offset] !== undefined) return frame - offset;
  const frames = `${offset} to ${offset + clip.stems.length - 1}`;
  throw new InputError(`${clip.path}: there is a ${what} on frame ${frame}, but the frames are ${frames}.`);
}

async function withFiles(
  base: ClipMarks,
  clip: Clip,
  request: MarksRequest,
  link = false,
): Promise<Omit<ImportedMarks, 'planes'> & { marks: ClipMarks }> {
  const { marks, masks, signal } = request;
  const partialMasks = request.partialMasks || link;
  const inMemory =
    marks === undefined || isPaths(marks) ? NO_MARKS : checkedMarks(marks, clip, { partialMasks });
  const before = overlay(base, inMemory);
  const { planes, ...imported } = await importMarks(clip, {
    marks: isPaths(marks) ? marks : undefined,
    masks,
    signal,
  });
  const otherwise = locatedObjects(before).map(({ id }) => id);
  const given = marksFromPlanes(planes, clip, { partialMasks, ...(otherwise.length > 0 && { otherwise }) });
  if (link && given.objects.length > 0 && isLinked(before))
    throw new InputError(
      `${[masks ?? marks].flat()[0]}: these labels cannot be linked to the tracks of the project.`,
    );
  const all = overlay(before, given);
  // Labels that are to be linked name no object.
  if (link && !isLinked(all)) return { ...imported, names: new Map(), idMap: [], marks: all };
  return {
    ...imported,
    warnings: [...imported.warnings, ...renumberingWarnings(overlay(inMemory, given), clip.stems)],
    marks: all,
  };
}

function withBoxes(base: ClipMarks, excerpt: Excerpt, boxes: MarksRequest['boxes'] = []): ClipMarks {
  return boxes.reduce((marks, { frame, id, ...given }, index) => {
    if (boxes.findIndex((other) => other.frame === frame && other.id === id) < index)
      throw new InputError(
        `Object ${id} has two boxes on frame ${frame}. Give each object an id of its own.`,
      );
    const box = boxInFrame(given, excerpt.clip);
    return amendPrompt(marks, id, frameIn(excerpt, frame, 'box'), ({ mask }) => ({
      box,
      mask: mask?.area ? mask : undefined,
    }));
  }, base);
}

function withClicks(base: Content, excerpt: Excerpt, clicks: MarksRequest['clicks'] = []): Content {
  const { width, height } = excerpt.clip;
  const radius = Math.max(1, CLICK_RADIUS * Math.max(width, height));
  const objects = withObjects(
    base.objects,
    clicks.map(({ id }) => id),
  );
  return clicks.reduce<Content>(
    (content, { frame, id, x, y, remove }) => {
      if (x < 0 || y < 0 || x >= width || y >= height)
        throw new InputError(
          `The click at ${x}, ${y} lies outside the frame, which is ${width} x ${height}.`,
        );
      const points = [{ x: Math.floor(x) + 0.5, y: Math.floor(y) + 0.5, radius }];
      const dot = stencilOfDrawing({ kind: 'stroke', points }, excerpt.clip);
      return (remove ? exclude : paint)(content, frameIn(excerpt, frame, 'click'), dot, id);
    },
    { ...base, objects },
  );
}

/** Lays the marks of a request over some content. */
export async function gatherMarks(
  base: Content,
  excerpt: Excerpt,
  request: MarksRequest,
): Promise<{ content: Content } & Pick<ImportedMarks, 'warnings' | 'idMap' | 'names'>> {
  const [{ clip, offset }, { link, divisions = false }] = [excerpt, base.settings];
  const { names, idMap, ...files } = await withFiles(base.marks, clip, request, link);
  const linked =
    link && !isLinked(files.marks) ? withLabelsLinked(files.marks, clip, divisions) : files.marks;
  const boxed = withBoxes(linked, excerpt, request.boxes);
  const content = withClicks(withNames(withMarks(base, boxed), names), excerpt, request.clicks);
  const [warnings, count, spans] = [[...files.warnings], clip.stems.length, request.spans ?? []];
  let { marks } = content;
  for (const id of new Set(spans.map((span) => span.id))) {
    const parts = spans
      .filter((span) => span.id === id)
      .map(({ first, last = Infinity }) => ({
        first: Math.max(0, first - offset),
        last: Math.min(count - 1, last - offset),
      }));
    const isKeyed = id === KEYED_OBJECT && usesColourKey(content.settings);
    if (!isKeyed && !marks.objects.some((object) => object.id === id)) {
      warnings.push(`Object ${id} has a span but no marks, so there is nothing to track.`);
      continue;
    }
    if (parts.every(({ first, last }) => first > last)) {
      const outside = `The span of object ${id} lies outside frames ${offset} to ${offset + count - 1}`;
      const hasLocks = marks.objects.some((object) => object.id === id && object.locks.size > 0);
      if (isKeyed || hasLocks || marks.objects.length === 1) throw new InputError(`${outside}.`);
      warnings.push(`${outside}, so it is left out.`);
    }
    marks = withSpans(marks, id, parts, count);
  }
  return { content: withMarks(content, marks), warnings, idMap, names };
}

/** Reads marks for a clip, to run with. Frames count from the clip's first. */
export async function readMarks(clip: Clip, request: MarksRequest): Promise<ClipMarks> {
  if (typeof clip?.read !== 'function')
    throw new InputError('Marks are read for a clip, such as openClip gives.');
  checkMarksRequest(request);
  return (await gatherMarks(newContent(), { clip, offset: 0 }, request)).content.marks;
}
