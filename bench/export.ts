// The processor time to export a plane that is nearly all zero: node scripts/run.js bench/export.ts
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { exportResult, type ExportRequest } from '../src-main/export/export-result';
import type { Clip } from '../src-main/media/clip';
import { createScratch, removeScratch } from '../src-main/scratch';
import type { FrameMaps } from '../src-main/segment/result';
import { DEFAULT_SETTINGS } from '../src-main/segment/settings';

const [WIDTH, HEIGHT, FRAMES, OBJECTS, SIDE] = [1920, 1080, 10, 30, 64];
/** The formats, and how many planes each writes for an object. */
const PLANES = { probability: 1, binary: 1, tiff: 2, npy: 2 };

/** Soft discs, each in a box of its own. */
function discs(): FrameMaps {
  const ids = new Uint8Array(WIDTH * HEIGHT);
  const probability = Uint16Array.from({ length: SIDE ** 2 }, (_, i) => {
    const radius = Math.hypot((i % SIDE) - SIDE / 2, i / SIDE - SIDE / 2);
    return 65535 / (1 + Math.exp(radius - SIDE / 4));
  });
  const objects = Array.from({ length: OBJECTS }, (_, i) => {
    const box = { x: 300 * (i % 6), y: 200 * Math.floor(i / 6), width: SIDE, height: SIDE };
    probability.forEach((value, at) => {
      if (value > 32767) ids[(box.y + Math.floor(at / SIDE)) * WIDTH + box.x + (at % SIDE)] = i + 1;
    });
    return { id: i + 1, box, probability, lower: probability.map((value) => value / 2), upper: probability };
  });
  const measurements = objects.map(({ id, box: bounds }) => ({
    id,
    bounds,
    area: 1,
    areaLower: 1,
    areaUpper: 1,
    centroid: bounds,
    doubt: 0,
  }));
  return { width: WIDTH, height: HEIGHT, ids, objects, measurements };
}

const maps = discs();
const stems = Array.from({ length: FRAMES }, (_, frame) => String(frame));
const clip = { path: 'discs', files: [], stems, width: WIDTH, height: HEIGHT } as unknown as Clip;
const result = { objectIds: maps.objects.map(({ id }) => id), maps: async () => maps, diagnostics: [] };

async function measure(format: string, planes: number): Promise<object> {
  const folder = createScratch();
  const start = process.cpuUsage();
  await exportResult({
    clip,
    result,
    settings: DEFAULT_SETTINGS,
    formats: [format],
    folder,
  } as unknown as ExportRequest);
  const { user, system } = process.cpuUsage(start);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) =>
    statSync(join(folder, name)),
  );
  const bytes = files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0);
  removeScratch(folder);
  const each = (total: number): number => Number((total / 1000 / (planes * OBJECTS * FRAMES)).toFixed(2));
  return { format, 'ms a plane': each(user + system), 'kB a plane': each(bytes) };
}

const rows: object[] = [];
for (const [format, planes] of Object.entries(PLANES)) {
  // The first round compiles the code.
  await measure(format, planes);
  rows.push(await measure(format, planes));
}
console.table(rows);
