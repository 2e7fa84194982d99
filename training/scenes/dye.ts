// The real clips hold few objects, most of few colours. Dyed in patches and shaded, they stand for many more.
import { blur } from '../../src-main/evidence/image/filters';
import { clamp, padded, regionOver } from '../../src-main/evidence/image/region';
import { resample } from '../../src-main/evidence/image/resample';
import { noise } from '../../src-main/examples/texture';
import type { Dice } from './dice';
import type { Layer } from './layers';
import type { Course } from './paths';

/** The level that a dye leaves as its own colour. Lighter and darker ones keep the cloth's folds. */
const MIDDLE = 110;

interface Patches {
  /** Positive within them, at a place given in sizes of the host from its centre. */
  depthAt(x: number, y: number): number;
  readonly colour: readonly number[];
  readonly contrast: number;
}

function patchesOf(dice: Dice): Patches {
  const [angle, salt, level] = [dice.between(0, 7), dice.word(), dice.between(0.5, 0.68)];
  const [along, across] = [dice.scale(0.8, 3), dice.scale(0.8, 6)];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const grey = dice.chance(0.4) ? dice.pick([dice.between(10, 50), dice.between(200, 250)]) : null;
  return {
    depthAt: (x, y) =>
      noise(50 + along * (x * cos + y * sin), 50 + across * (y * cos - x * sin), salt) - level,
    colour: [0, 1, 2].map(() => grey ?? dice.between(20, 240)),
    contrast: dice.between(-0.3, 1.1),
  };
}

/** Dyes patches of object 1, and may darken its rim on the side away from a light. */
export function dye(host: Course, dice: Dice): Layer {
  const patches = Array.from({ length: 1 + dice.below(3) }, () => patchesOf(dice));
  const [sharpness, shade] = [dice.scale(8, 80), dice.chance(0.4) ? dice.between(0.4, 0.85) : 0];
  const [lightX, lightY] = [0.07 * dice.normal(), dice.between(-0.02, 0.12)];
  return (canvas, t) => {
    const { x, y, size } = host(t);
    const region = regionOver(padded({ left: x, right: x, top: y, bottom: y }, 2.2 * size, canvas), 1);
    const mask = { ...canvas, channels: 1 as const, data: canvas.ids.map((id) => Number(id === 1)) };
    const shares = blur(resample(mask, region)[0], region, 1);
    const [beyond] = resample(mask, { ...region, x: region.x + size * lightX, y: region.y + size * lightY });
    const lit = blur(beyond, region, Math.ceil(0.04 * size));
    for (let i = 0; i < shares.length; i++) {
      if (shares[i] < 0.05) continue;
      const [column, row] = [region.x + (i % region.width), region.y + Math.floor(i / region.width)];
      const at = 3 * (row * canvas.width + column);
      const level = (canvas.data[at] + canvas.data[at + 1] + canvas.data[at + 2]) / 3 - MIDDLE;
      for (const { depthAt, colour, contrast } of patches) {
        const alpha = shares[i] * clamp(sharpness * depthAt((column - x) / size, (row - y) / size), 0, 1);
        for (let c = 0; c < 3 && alpha > 0; c++)
          canvas.data[at + c] += alpha * (colour[c] + contrast * level - canvas.data[at + c]);
      }
      for (let c = 0; c < 3; c++) canvas.data[at + c] *= 1 - shade * shares[i] * (1 - lit[i]);
    }
  };
}
