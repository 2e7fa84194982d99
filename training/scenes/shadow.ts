import { blur } from '../../src-main/evidence/image/filters';
import { padded, regionOver } from '../../src-main/evidence/image/region';
import { shapeOf } from '../../src-main/evidence/image/shape';
import type { Dice } from './dice';
import type { Layer } from './layers';

/** The shadow of the marked things drawn so far: on the ground from their feet, or on a wall behind them. */
export function shadow(dice: Dice): Layer {
  const isOnWall = dice.chance(0.2);
  const [flattening, slant] = isOnWall ? [1, 0] : [dice.sign() * dice.scale(0.12, 0.6), 0.7 * dice.normal()];
  const [aside, lift] = isOnWall ? [0.2 * dice.normal(), -0.05] : [0, dice.between(0.02, 0.12)];
  const [darkness, softness] = [dice.between(0.35, 0.85), Math.round(dice.scale(1, 5))];
  return (canvas) => {
    const { width, height, data, ids } = canvas;
    const shape = shapeOf({ region: { x: 0, y: 0, stepX: 1, stepY: 1, width, height }, data: ids });
    if (!shape) return;
    const size = Math.sqrt(shape.area);
    const feet = shape.bounds.bottom - lift * size;
    const region = regionOver(padded(shape.bounds, size, canvas), 1);
    const cast = new Float32Array(region.width * region.height);
    for (let row = 0; row < region.height; row++) {
      const above = (feet - region.y - row) / flattening;
      const [y, shift] = [
        Math.round(shape.bounds.bottom - above),
        Math.round(region.x + slant * above + aside * size),
      ];
      if (y < 0 || y >= height) continue;
      for (let column = Math.max(0, -shift); column < Math.min(region.width, width - shift); column++)
        if (ids[y * width + column + shift]) cast[row * region.width + column] = darkness;
    }
    const soft = blur(cast, region, softness);
    for (let i = 0; i < soft.length; i++) {
      if (soft[i] < 0.01) continue;
      const at = (region.y + Math.floor(i / region.width)) * width + region.x + (i % region.width);
      if (!ids[at]) for (let c = 0; c < 3; c++) data[3 * at + c] *= 1 - soft[i];
    }
  };
}
