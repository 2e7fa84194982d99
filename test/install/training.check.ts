// `npm run train` in miniature, from nothing, on drawn clips and photographs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import proto from 'onnx-proto';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { NETWORKS } from '../../training/schedule';
import { PHOTO_SETS } from '../../training/split';
import { BLUE, disc, HEIGHT, scene, WIDTH } from '../segment/support/scene';
import { run } from './support';

const home = mkdtempSync(join(tmpdir(), 'eigenmask-training-'));
afterAll(() => rmSync(home, { recursive: true, force: true }));
const [data, work, models] = ['data', 'work', 'models'].map((name) => join(home, name));
const words = (folder, ...more) => [data, folder, '--models', models, '--scale', '0.001', ...more];
// Another check runs beside this one, and a fit's threads are slow if they must wait for a core.
const train = (...all) => run('.', ['npm', 'run', 'train', '--', ...words(...all), '--threads', '1']);

async function save(path, pixels, channels) {
  mkdirSync(dirname(path), { recursive: true });
  const image = sharp(pixels, { raw: { width: WIDTH, height: HEIGHT, channels } });
  await image.toColourspace(channels === 1 ? 'b-w' : 'srgb').toFile(path);
}

beforeAll(async () => {
  for (let k = 0; k < 4; k++) {
    const made = scene(6, (t) => [
      disc(40 + 3 * t, 40 + 4 * k, 20),
      disc(70 + 3 * t, 50, 16, { id: 2, colour: BLUE }),
    ]);
    for (let t = 0; t < made.count; t++) {
      const { data: pixels } = await made.clip.read(t);
      await save(join(data, `train/${k}/frames/${t}.png`), pixels, 3);
      await save(
        join(data, `train/${k}/truth/${t}.png`),
        made.truth(t).map((id) => (id ? 255 : 0)),
        1,
      );
      if (t >= PHOTO_SETS.length) continue;
      await save(join(data, `photos/${PHOTO_SETS[t]}/${k}.webp`), pixels, 3);
      await save(join(data, `photos/${PHOTO_SETS[t]}/${k}.png`), made.truth(t), 1);
    }
  }
});

it('stops with all that it started, goes on from there, and writes every network', async () => {
  const first = spawn(process.execPath, ['scripts/run.js', 'training/train.ts', ...words(work)], {
    stdio: 'pipe',
  });
  first.stdout.resume();
  first.stderr.resume();
  await vi.waitUntil(() => existsSync(join(work, 'proposer-0.job')), { timeout: 120_000, interval: 50 });
  first.kill();
  // Its children share its output, which closes only once they have ended too.
  await once(first, 'close');
  expect(existsSync(join(work, 'proposer-0.onnx'))).toBe(false);
  expect(existsSync(models)).toBe(false);
  const fitted = statSync(join(work, 'encoder-0.onnx')).mtimeMs;

  expect(await train(work, '--only', ...NETWORKS)).toMatch(/corrector-1: held-out IoU [01]\.\d+/);
  expect(statSync(join(work, 'encoder-0.onnx')).mtimeMs).toBe(fitted);
  expect(readdirSync(models)).toEqual(expect.arrayContaining(NETWORKS.map((name) => `${name}.onnx`)));
});

// A tracker of so few steps finds nothing to calibrate on.
it('calibrates the committed weights as its last stage', async () => {
  const copy = join(home, 'committed');
  cpSync('models', copy, { recursive: true, filter: (path) => !path.endsWith('.json') });
  await train(join(home, 'calibrating'), '--models', copy, '--only', 'calibration');
  expect(JSON.parse(readFileSync(join(copy, 'calibration.json'), 'utf8')).gain).toBeGreaterThan(0);
});

it('refuses weights that are not finite, and writes nothing', async () => {
  const path = join(models, 'selector.onnx');
  const model = proto.onnx.ModelProto.decode(readFileSync(path));
  model.graph.initializer[0].rawData.fill(255, 0, 4);
  const spoilt = Buffer.from(proto.onnx.ModelProto.encode(model).finish());
  writeFileSync(path, spoilt);
  await expect(train(join(home, 'again'), '--only', 'selector')).rejects.toThrow(/refused.*not finite/);
  expect(readFileSync(path).equals(spoilt)).toBe(true);
});
