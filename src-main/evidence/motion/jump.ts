import type { Frame } from '../../media/clip';
import { distanceFrom } from '../image/distance';
import { above, cellsWhere } from '../image/masks';
import { pictureOf } from '../image/picture';
import type { Field } from '../image/region';
import { scoreOn } from '../score';
import type { Flow } from './flow';
import type { Motion } from './motion';

const TEMPLATE_CELLS = 120;
/** The longest jump, in square roots of the object's area. */
const LONGEST_JUMP = 2.5;
/** The mean mismatch, in levels for each channel, up to which the object counts as found. */
const FOUND_MISMATCH = 8;
/** Cells around the object that are taken along. */
const HALO = 2;

/**
 * Coarse-to-fine flow misses an object that moves further than its own size. This tries every shift in reach
 * instead, and returns the motion with the best one put in; null if none fits.
 */
export function withJump(motion: Motion, last: Frame, score: Field, frame: Frame): Motion | null {
  const { region } = motion.forward;
  const { width, height } = region;
  const mask = above(scoreOn(score, region));
  const inside = cellsWhere(mask.length, (i) => mask[i] === 1);
  const template = inside.filter((_, i) => i % Math.ceil(inside.length / TEMPLATE_CELLS) === 0);
  const [from, to] = [pictureOf(last, region).channels, pictureOf(frame, region).channels];
  const moved = (cell: number, u: number, v: number): number => {
    const [x, y] = [(cell % width) + u, Math.floor(cell / width) + v];
    return x < 0 || y < 0 || x >= width || y >= height ? -1 : y * width + x;
  };

  const reach = Math.min(Math.max(width, height), Math.ceil(LONGEST_JUMP * Math.sqrt(inside.length)));
  let best = { u: NaN, v: NaN, cost: FOUND_MISMATCH * from.length * template.length };
  for (let v = -reach; v <= reach; v++) {
    for (let u = -reach; u <= reach; u++) {
      let cost = 0;
      for (let i = 0; i < template.length && cost < best.cost; i++) {
        const target = moved(template[i], u, v);
        if (target < 0) cost = Infinity;
        else for (let c = 0; c < from.length; c++) cost += Math.abs(from[c][template[i]] - to[c][target]);
      }
      if (cost < best.cost) best = { u, v, cost };
    }
  }
  if (Number.isNaN(best.u)) return null;

  const [forward, backward] = [motion.forward, motion.backward].map(({ u, v }): Flow => ({
    region,
    u: u.slice(),
    v: v.slice(),
  }));
  distanceFrom(mask, region).forEach((distance, cell) => {
    const target = moved(cell, best.u, best.v);
    if (distance > HALO || target < 0) return;
    [forward.u[cell], forward.v[cell]] = [best.u, best.v];
    [backward.u[target], backward.v[target]] = [-best.u, -best.v];
  });
  return { forward, backward, match: motion.match };
}
