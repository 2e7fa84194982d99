// What a person would do to a mask: clicks, strokes and boxes, made up from the truth.
import { componentsOf } from '../src-main/components';
import { distanceFrom } from '../src-main/evidence/image/distance';
import { above, cellsWhere, inverted } from '../src-main/evidence/image/masks';
import {
  enclosing,
  padded,
  regionBounds,
  regionOver,
  type Field,
  type Region,
} from '../src-main/evidence/image/region';
import type { Gesture } from '../src-main/evidence/keys/mend';
import { scoreOn } from '../src-main/evidence/score';
import { boxOfFrame, commonBox, type Box, type Size } from '../src-main/geometry';
import { stencilOf, type Stencil } from '../src-main/marks/stencil';
import type { Dice } from './scenes/dice';
import type { Truth } from './truth';

/** Part of a frame, with each cell's distance from the rest. */
export interface Area {
  readonly region: Region;
  readonly depth: Float32Array;
  readonly deepest: number;
}

const AREA_CELLS = 40_000;
/** Errors are often thin, so they are traced on more cells. */
const ERROR_CELLS = 160_000;

function withDeepest(region: Region, depth: Float32Array): Area {
  let deepest = 0;
  for (let i = 0; i < depth.length; i++) if (depth[i] > depth[deepest]) deepest = i;
  return { region, depth, deepest };
}

function areaOf(mask: Uint8Array, region: Region): Area {
  const rest = inverted(mask);
  const { width, height } = region;
  for (let x = 0; x < width; x++) rest[x] = rest[(height - 1) * width + x] = 1;
  for (let y = 0; y < height; y++) rest[y * width] = rest[(y + 1) * width - 1] = 1;
  return withDeepest(region, distanceFrom(rest, region));
}

/** One connected piece of an area: the largest, the deepest, or any, with odds by its size. */
export function pieceOf({ region, depth, deepest }: Area, which: 'largest' | 'deepest' | Dice): Area {
  const { labels, areas } = componentsOf(above(depth), region);
  const label =
    which === 'deepest'
      ? labels[deepest]
      : which === 'largest'
        ? areas.indexOf(Math.max(...areas))
        : which.weighted(areas.map((size, own) => [size, own]));
  return withDeepest(
    region,
    depth.map((own, i) => (labels[i] === label ? own : 0)),
  );
}

/** What a score misses of the truth, and what it has too much. */
export function errorsOf(truth: Truth, score: Field | null): [Area, Area] {
  const region = regionOver(
    enclosing(regionBounds(truth.region), regionBounds((score ?? truth).region)),
    1,
    score ? ERROR_CELLS : AREA_CELLS,
  );
  const real = above(scoreOn(truth, region, 0), 0.5);
  const found = score ? above(scoreOn(score, region)) : new Uint8Array(real.length);
  return [
    areaOf(
      real.map((own, i) => own & ~found[i]),
      region,
    ),
    areaOf(
      found.map((own, i) => own & ~real[i]),
      region,
    ),
  ];
}

/** The object, or the background. */
export function sideOf(truth: Truth, sign: 1 | -1, region: Region): Area {
  const object = above(scoreOn(truth, region, 0), 0.5);
  return areaOf(sign > 0 ? object : inverted(object), region);
}

/** The background, from some way off the object. */
export function surroundingsOf(truth: Truth, size: Size, dice: Dice): Area {
  const extent = Math.sqrt(truth.shape?.area ?? 1);
  const region = regionOver(
    padded(regionBounds(truth.region), extent * dice.scale(0.15, 1.5) + 6, size),
    1,
    AREA_CELLS,
  );
  return sideOf(truth, -1, region);
}

/** Discs on some cells of an area, none wider than the area is there. */
function discs({ region, depth }: Area, cells: readonly number[], radius: number): Stencil {
  const { left, top, right, bottom } = regionBounds(region);
  const box = {
    x: Math.round(left),
    y: Math.round(top),
    width: Math.round(right - left),
    height: Math.round(bottom - top),
  };
  const plane = new Uint8Array(box.width * box.height);
  for (const cell of cells) {
    const [x, y] = [
      Math.floor(((cell % region.width) + 0.5) * region.stepX),
      Math.floor((Math.floor(cell / region.width) + 0.5) * region.stepY),
    ];
    const reach = Math.max(0, Math.min(radius, (depth[cell] - 0.5) * region.stepX));
    for (let row = Math.max(0, Math.ceil(y - reach)); row <= Math.min(box.height - 1, y + reach); row++) {
      const half = Math.floor(Math.sqrt(reach * reach - (row - y) ** 2));
      plane.fill(
        1,
        row * box.width + Math.max(0, x - half),
        row * box.width + Math.min(box.width, x + half + 1),
      );
    }
  }
  return stencilOf(plane, box);
}

function cellWithin({ depth, deepest }: Area, share: number, dice: Dice): number {
  for (let tries = 0; tries < 3000; tries++) {
    const cell = dice.below(depth.length);
    if (depth[cell] >= share * depth[deepest]) return cell;
  }
  return deepest;
}

export const click = (area: Area, sign: 1 | -1, dice: Dice): Gesture => ({
  sign,
  stencil: discs(area, [dice.chance(0.5) ? area.deepest : cellWithin(area, 0.5, dice)], dice.between(1, 4.5)),
});

/** A line that wanders along the middle of an area, both ways from a start. */
export function stroke(area: Area, sign: 1 | -1, dice: Dice, start = cellWithin(area, 0.6, dice)): Gesture {
  const {
    region: { width },
    depth,
  } = area;
  const [cells, heading, least] = [
    [start],
    dice.between(0, 7),
    Math.min(depth[start] / 2, dice.between(1.5, 5)),
  ];
  for (const way of [0, Math.PI]) {
    let angle = heading + way;
    let [x, y] = [(start % width) + 0.5, Math.floor(start / width) + 0.5];
    const ahead = (turn: number, length: number): number =>
      Math.floor(y + length * Math.sin(angle + turn)) * width +
      Math.floor(x + length * Math.cos(angle + turn));
    for (let steps = width * dice.scale(0.1, 1); steps > 0; steps--) {
      angle +=
        0.05 * dice.normal() + 0.15 * Math.sign((depth[ahead(0.6, 4)] ?? 0) - (depth[ahead(-0.6, 4)] ?? 0));
      if (!(depth[ahead(0, 1)] > least)) break;
      cells.push(ahead(0, 1));
      [x, y] = [x + Math.cos(angle), y + Math.sin(angle)];
    }
  }
  return { sign, stencil: discs(area, cells, dice.scale(1, 5)) };
}

/** Strokes along every ridge of the area's thick parts. */
export function skeleton(area: Area, sign: 1 | -1, dice: Dice): Gesture {
  const { region, depth, deepest } = area;
  const { width } = region;
  const core = above(depth, Math.min(depth[deepest] / 2, dice.between(3, 9) / region.stepX));
  const ring = [-width, 1 - width, 1, width + 1, width, width - 1, -1, -width - 1];
  const isRidge = (i: number): boolean =>
    ring.slice(0, 4).some((step) => 2 * depth[i] - depth[i - step] - depth[i + step] > 1.1);
  // Cells go from the outside in, unless that would part the rest or shorten a ridge.
  const cells = [...cellsWhere(core.length, (i) => core[i] > 0)].sort((a, b) => depth[a] - depth[b]);
  for (const cell of [...cells, ...cells]) {
    if (!core[cell]) continue;
    const around = ring.map((step) => core[cell + step]);
    const runs = [0, 2, 4, 6].filter((k) => !around[k] && (around[k + 1] || around[(k + 2) % 8])).length;
    if (runs === 1 && !(isRidge(cell) && around.filter(Boolean).length <= 2)) core[cell] = 0;
  }
  const line = cells.filter((cell) => core[cell]);
  return { sign, stencil: discs(area, [deepest, ...line], dice.between(1.5, 3.5)) };
}

/** A line all round the object, or a few stretches of it. */
export function loop(truth: Truth, size: Size, dice: Dice, isBroken = false): Gesture {
  const { area, x, y } = truth.shape!;
  const distance = Math.sqrt(area) * dice.scale(0.08, 0.5) + 4;
  const region = regionOver(padded(regionBounds(truth.region), distance, size), 1);
  const away = distanceFrom(above(scoreOn(truth, region, 0), 0.5), region);
  const [wave, least] = [dice.wave(dice.between(0.6, 1.6)), isBroken ? dice.between(-0.3, 0.4) : -Infinity];
  const angleOf = (i: number): number =>
    Math.atan2(region.y + i / region.width - y, region.x + (i % region.width) - x);
  const line = Uint8Array.from(away, (own, i) =>
    Number(own > distance && own < distance + 4 && wave(angleOf(i)) > least),
  );
  return { sign: -1, stencil: stencilOf(line, region) };
}

export function boxAround(truth: Truth, size: Size, dice: Dice): Box {
  const { left, top, right, bottom } = truth.shape?.bounds ?? regionBounds(truth.region);
  const looseness = dice.chance(0.5) ? 0.01 : dice.between(0, 0.12);
  const [x, y, endX, endY] = [left, top, right, bottom].map((edge, i) =>
    Math.round(
      edge + (i < 2 ? -1 : 1) * looseness * dice.between(-0.15, 1) * (i % 2 ? bottom - top : right - left),
    ),
  );
  return commonBox({ x, y, width: endX - x, height: endY - y }, boxOfFrame(size));
}
