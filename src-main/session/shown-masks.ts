// What the user sees of a frame's result, for the edits that build on it.
import { enclosingBox, NO_BOX, type Size } from '../geometry';
import { InputError } from '../input-error';
import { framesOf, inSpan, locatedObjects, marksOfObject } from '../marks/marks';
import type { ClipMarks, FrameSpan, Lock } from '../marks/marks';
import { EMPTY_STENCIL, stamp, stencilsByValue, subtract, type Stencil } from '../marks/stencil';
import type { ShownMasks } from '../project/frame-edits';
import type { ShownTracks } from '../project/track-edits';
import { locksOf, mapsOfLock, packResult, type PackedResult } from '../segment/locks';
import { FULL_SCALE } from '../segment/planes';
import type { FrameMaps, ObjectMaps } from '../segment/result';
import { KEYED_OBJECT, usesColourKey } from '../segment/settings';
import type { Workspace } from './workspace';

/** A stale result knows nothing of the marks made since, so the frame's marks are laid over it. */
function withMarksOver(
  computed: ShownMasks,
  marks: ClipMarks,
  frame: number,
  size: Size,
): Map<number, Stencil> {
  const plane = new Uint16Array(size.width * size.height);
  const objects = [...computed.keys()].map((id) => marksOfObject(marks, id));
  const open = objects.filter((object) => inSpan(object, frame) && !object.locks.has(frame));
  const own = open.map(({ id, prompts }) => ({ id, ...prompts.get(frame) }));
  for (const { id, mask, exclude } of own)
    if (!mask) stamp(plane, size, subtract(computed.get(id), exclude), id);
  for (const { id, mask, exclude } of own) stamp(plane, size, subtract(mask, exclude), id);
  stamp(plane, size, marks.background.get(frame), 0);
  for (const { id, prompts } of marks.objects)
    stamp(plane, size, prompts.get(frame)?.paint, open.some((object) => object.id === id) ? id : 0);
  for (const { removed } of own) stamp(plane, size, removed, 0);
  for (const { id, added } of own) stamp(plane, size, added, id);
  for (const { id, locks } of objects) stamp(plane, size, locks.get(frame)?.mask, id);
  return stencilsByValue(plane, size);
}

function masksIn(
  { editable, shown, clip, lineage }: Workspace,
  frame: number,
  maps: FrameMaps | null,
): ShownMasks {
  const { marks, settings } = editable;
  const found = maps ? stencilsByValue(maps.ids, clip) : new Map<number, Stencil>();
  // A culture's objects are many, and most are not on this frame at all.
  const tracked = lineage ? marks.objects.filter(({ id }) => found.has(id)) : locatedObjects(marks);
  const sought = new Set(usesColourKey(settings) ? [KEYED_OBJECT] : tracked.map(({ id }) => id));
  // Objects that were deleted since are left out, and so are those that the result does not know yet.
  const ids = [
    ...(maps?.objects ?? []).map(({ id }) => id).filter((id) => sought.has(id)),
    ...marks.objects
      .filter(({ prompts, locks }) => prompts.get(frame)?.mask || locks.has(frame))
      .map(({ id }) => id),
  ];
  const complete = (masks: ShownMasks): ShownMasks =>
    new Map(ids.map((id) => [id, masks.get(id) ?? EMPTY_STENCIL]));
  return complete(shown.isFresh(frame) ? found : withMarksOver(complete(found), marks, frame, clip));
}

export async function shownMasks(workspace: Workspace, frame: number): Promise<ShownMasks> {
  return masksIn(workspace, frame, await workspace.shown.maps(frame, workspace.view));
}

function requireSound({ shown, clip }: Workspace, frame: number): void {
  if (shown.isSound(frame)) return;
  throw new InputError(
    `Frame ${clip.stems[frame]} has no result for the present marks yet. Let a run finish first.`,
  );
}

export function tracksOf(workspace: Workspace): ShownTracks {
  return {
    count: workspace.clip.stems.length,
    masksAt(frame) {
      requireSound(workspace, frame);
      return shownMasks(workspace, frame);
    },
  };
}

/** The maps of a mask that differs from the computed one: certain wherever it does. */
function corrected(maps: ObjectMaps, computed: Stencil, mask: Stencil): ObjectMaps {
  const box = enclosingBox(maps.box.height > 0 ? maps.box : NO_BOX, mask.box);
  const [added, removed] = [subtract(mask, computed), subtract(computed, mask)];
  const [probability, lower, upper] = [maps.probability, maps.lower, maps.upper].map((source) => {
    const plane = new Uint16Array(box.width * box.height);
    const { x, y, width, height } = maps.box;
    for (let row = 0; row < height; row++)
      plane.set(source.subarray(row * width, (row + 1) * width), (y - box.y + row) * box.width + x - box.x);
    return stamp(stamp(plane, box, removed, 0), box, added, FULL_SCALE);
  });
  return { id: maps.id, box, probability, lower, upper };
}

async function packShown(
  maps: FrameMaps | null,
  id: number,
  computed: Stencil,
  mask: Stencil,
): Promise<PackedResult> {
  const own = maps?.objects.find((object) => object.id === id) ?? (await mapsOfLock(id));
  const measured = maps?.measurements.find((measurement) => measurement.id === id);
  if (measured && computed.hash === mask.hash) return packResult(own, mask, measured);
  const [{ areaLower = 0, areaUpper = 0, doubt = 0 } = {}, gain] = [measured, mask.area - computed.area];
  const areas = { areaLower: Math.max(0, areaLower + gain), areaUpper: Math.max(0, areaUpper + gain) };
  return packResult(corrected(own, computed, mask), mask, { ...areas, doubt });
}

/**
 * For each of these objects that has a result, its locks by frame. One frame is locked as the user sees it; a
 * range, which nobody sees at once, only when it is up to date.
 */
export async function shownLocks(
  workspace: Workspace,
  ids: readonly number[],
  span: FrameSpan,
): Promise<Map<number, Map<number, Lock>>> {
  const frames = framesOf(span);
  if (frames.length > 1) frames.forEach((frame) => requireSound(workspace, frame));
  const locks = new Map<number, Map<number, Lock>>();
  for (const frame of frames) {
    const maps = await workspace.shown.maps(frame, workspace.view);
    const computed = maps ? stencilsByValue(maps.ids, maps) : new Map<number, Stencil>();
    const masks = [...masksIn(workspace, frame, maps)].filter(([id]) => ids.includes(id));
    const turn = workspace.content.marks.objects.reduce(
      (next, { locks }) => Math.max(next, (locks.get(frame)?.turn ?? -1) + 1),
      0,
    );
    const made = locksOf(
      await Promise.all(
        masks.map(([id, mask]) => packShown(maps, id, computed.get(id) ?? EMPTY_STENCIL, mask)),
      ),
      turn,
    );
    if (made.length > 0) await workspace.file.keepMaps(made[0].planes.file);
    masks.forEach(([id], i) => locks.set(id, (locks.get(id) ?? new Map()).set(frame, made[i])));
  }
  if (locks.size === 0) throw new InputError('There is no result to lock here yet.');
  return locks;
}
