import type { Size } from '../../src-main/evidence/image/region';
import { noise, ramp } from '../../src-main/examples/texture';
import type { Dice } from './dice';
import { blobForm, figure, ground, mottled, type Layer, type Look, type Path, type Texture } from './layers';

/** Look-alike cells that jostle, touch and may divide. A few are marked, and daughters keep their mother's id. */
export function cells(size: Size, count: number, dice: Dice, divide: boolean): Layer[] {
  const extent = Math.min(60, size.height / dice.between(4.5, 8));
  const floor = dice.chance(0.15) ? dice.between(170, 230) : dice.between(5, 50);
  const contrast = floor > 100 ? -dice.between(60, 140) : dice.between(50, 180);
  const [grain, softness, spacing] = [dice.scale(2, 8), dice.scale(1, 5), dice.between(1.15, 1.7) * extent];
  const [unevenness, speckle] = [dice.chance(0.3) ? 0 : dice.between(0.3, 0.85), dice.between(0.1, 0.8)];
  const layers = [
    ground(mottled([floor, floor, floor], dice.between(0, 0.3), 60, dice.word()), () => [0, 0]),
  ];
  const [columns, marked, pace] = [Math.floor(size.width / spacing), 1 + dice.below(4), dice.scale(4, 25)];
  for (let i = 0; i < columns * Math.floor(size.height / spacing); i++) {
    const id = [columns + 1, columns + 2, 2 * columns + 1, 1].slice(0, marked).indexOf(i) + 1;
    if (!id && dice.chance(0.3)) continue;
    const [across, down, own] = [dice.wave(pace), dice.wave(pace), extent * dice.between(0.75, 1.1)];
    const [split, axis] = [divide && dice.chance(0.3) ? 6 + dice.below(count) : Infinity, dice.between(0, 7)];
    const [shade, salt, shrinking] = [contrast * dice.between(0.5, 1.1), dice.word(), dice.between(0, 0.3)];
    const [angle, spin, churn] = [dice.between(0, 7), 0.05 * dice.normal(), dice.between(0, 0.12)];
    const condensed = (t: number): number => Math.exp(-(((t - split) / 5) ** 2));
    let now = 0;
    // The stain is uneven and drifts. Before a division it gathers in a band, and the rest of the cell goes faint.
    const texture: Texture = (x, y, colour) => {
      const patch = ramp(0.25, 0.7, noise((2.2 * x) / own + churn * now, (2.2 * y) / own, salt));
      const gathered = 1 + condensed(now) * (1.3 * Math.exp(-(((5 * x) / own) ** 2)) - 0.75);
      const spots = 1 + speckle * (noise(x / grain, y / grain, salt + 1) - 0.5);
      colour.fill(floor + shade * (1 - unevenness * patch) * gathered * spots);
    };
    const look: Look = {
      form: blobForm(dice, dice.between(0, 0.2), 0),
      texture,
      turn: (t) => angle + spin * t,
      softness,
    };
    for (const side of [1, -1]) {
      const path: Path = (t) => {
        now = t;
        if (side < 0 && t < split) return null;
        const apart = t < split ? 0 : side * own * Math.min(0.6, 0.35 + 0.05 * (t - split));
        return {
          x: spacing * ((i % columns) + 0.6 + 0.2 * across(t)) + apart * Math.cos(axis),
          y: spacing * (Math.floor(i / columns) + 0.6 + 0.2 * down(t)) + apart * Math.sin(axis),
          size: own * (1 - shrinking * condensed(t)) * (t < split ? 1 : 0.75),
        };
      };
      layers.push(figure(look, path, { id }));
    }
  }
  return layers;
}
