// The real clips have one object each. Cut along its colours, it becomes several that move as a rider and a bicycle do.
import { coloursOn, uncropped } from '../../src-main/evidence/image/crop';
import { blur } from '../../src-main/evidence/image/filters';
import { cellCount, forEachCell, padded, regionOver } from '../../src-main/evidence/image/region';
import { resample, resampleField } from '../../src-main/evidence/image/resample';
import type { Dice } from './dice';
import type { Canvas, Layer } from './layers';
import type { Course } from './paths';

const CELLS = 6000;
const CLUSTERS = 5;
const ROUNDS = 6;

/** Splits object 1 between ids 1 to `count`, by clusters of colour and place that are found in the first frame. */
export function parts(host: Course, count: number, dice: Dice): Layer {
  const placeWeight = dice.between(90, 200);
  let centres: number[][] = [];
  let owners: number[] = [];
  const nearness = (point: number[]): number[] => {
    const distances = centres.map((centre) =>
      centre.reduce((sum, value, k) => sum + (value - point[k]) ** 2, 0),
    );
    const least = Math.min(...distances);
    return distances.map((distance) => Number(distance === least));
  };

  function cluster(points: number[][]): void {
    centres = Array.from({ length: CLUSTERS }, () => dice.pick(points));
    for (let round = 0; round < ROUNDS; round++) {
      const members = points.map(nearness);
      centres = centres.map((centre, c) => {
        const own = points.filter((_, i) => members[i][c]);
        return own.length
          ? centre.map((_, k) => own.reduce((sum, point) => sum + point[k], 0) / own.length)
          : centre;
      });
    }
    // Clusters that lie one above the other belong together.
    centres.sort((a, b) => a[4] - b[4]);
    const first = 1 + dice.below(CLUSTERS - count + 1);
    owners = centres.map((_, c) => (c < first ? 0 : count > 2 && c === CLUSTERS - 1 ? 2 : 1));
  }

  return (canvas: Canvas, t) => {
    const { x, y, size } = host(t);
    const bounds = padded({ left: x, right: x, top: y, bottom: y }, 1.8 * size, canvas);
    const [region, pixels] = [regionOver(bounds, 1, CELLS), regionOver(bounds, 1)];
    const colours = coloursOn(
      uncropped({ ...canvas, channels: 3, data: new Uint8Array(canvas.data.buffer) }),
      region,
    );
    const [share] = resample({ ...canvas, channels: 1, data: canvas.ids }, region);
    const points = new Map<number, number[]>();
    forEachCell(region, (cell, px, py) => {
      const place = [px - x, py - y].map((offset) => (placeWeight * offset) / size);
      if (share[cell] > 0.3)
        points.set(cell, [...[0, 1, 2].map((c) => colours[c * cellCount(region) + cell]), ...place]);
    });
    if (points.size === 0) return;
    if (centres.length === 0) cluster([...points.values()]);
    const votes = Array.from({ length: count }, () => new Float32Array(cellCount(region)));
    for (const [cell, point] of points) votes[owners[nearness(point).indexOf(1)]][cell] = 1;
    const fine = votes.map((data) => resampleField({ region, data: blur(data, region, 1) }, pixels));
    for (let i = 0; i < fine[0].length; i++) {
      const at = (pixels.y + Math.floor(i / pixels.width)) * canvas.width + pixels.x + (i % pixels.width);
      if (!canvas.ids[at]) continue;
      for (let k = 1; k < count; k++) if (fine[k][i] > fine[canvas.ids[at] - 1][i]) canvas.ids[at] = k + 1;
    }
  };
}
