import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { readOut } from '../src-main/evidence/appearance/readout';
import { hash } from '../src-main/examples/texture';
import { KOI } from '../src-main/examples/koi';
import { obstacleIn } from '../src-main/networks/runtime';
import { readMask } from './e2e/support';
import { iou } from './install/support';

const home = mkdtempSync(join(tmpdir(), 'eigenmask-networks-'));
afterAll(() => rmSync(home, { recursive: true }));

const cli = (words, env = {}) =>
  execFileSync(process.execPath, ['out/main/cli.cjs', ...words], {
    env: { ...process.env, ...env },
    stdio: 'pipe',
  });
cli(['example', 'koi', join(home, 'koi')]);
const segment = (out, env) =>
  cli(
    [
      'segment',
      join(home, 'koi/frames'),
      '--marks',
      join(home, 'koi/strokes'),
      '--frames',
      '0-2',
      '--export',
      'masks',
      '--out',
      join(home, out),
    ],
    env,
  );

it.each([
  ['missing', (path) => rmSync(path)],
  ['damaged', (path) => writeFileSync(path, readFileSync(path).fill(0, 50_000, 50_004))],
])('a %s model is named, with the remedy', (fault, spoil) => {
  const models = join(home, fault);
  cpSync('out/models', models, { recursive: true });
  spoil(join(models, 'tracker.onnx'));
  expect(() => segment('none', { EIGENMASK_MODELS: models })).toThrow(
    new RegExp(`tracker.onnx: this model file is ${fault}.*npm run build`),
  );
});

it('the WebAssembly runtime gives the masks of the native one', () => {
  segment('native');
  segment('wasm', { EIGENMASK_RUNTIME: 'wasm' });
  const [native, wasm] = ['native', 'wasm'].map((out) => readMask(join(home, out, 'masks/00002.png')));
  expect(iou(native, KOI.truth(2))).toBeGreaterThan(0.8);
  expect(iou(wasm, native)).toBeGreaterThan(0.99);
  const warnings = (out) => JSON.parse(readFileSync(join(home, out, 'run.json'), 'utf8')).warnings;
  expect([warnings('native'), warnings('wasm')]).toEqual([
    [],
    [expect.stringMatching(/WebAssembly.*EIGENMASK_RUNTIME/)],
  ]);
});

it('a fall back to WebAssembly is put down to its cause', () => {
  const absent = Object.assign(new Error('Cannot find module'), { code: 'MODULE_NOT_FOUND' });
  const broken = Object.assign(new Error('The specified module could not be found.\r\nC:'), {
    code: 'ERR_DLOPEN_FAILED',
  });
  expect(obstacleIn([absent, absent], 'darwin')).toContain('no native runtime for darwin');
  expect(obstacleIn([broken, absent], 'win32')).toMatch(/could not be found.*Visual C\+\+/);
  expect(obstacleIn([absent, broken], 'darwin')).toContain('macOS 14');
});

it('the readout is a softmax over likeness and distance', async () => {
  const region = { x: 3.5, y: 3.5, stepX: 1, stepY: 1, width: 16, height: 8 };
  const embedding = new Float32Array(2 * 64).map((_, i) => (hash(i, 0, 0) - 0.5) / 4);
  const bank = {
    embedding: new Uint8Array(3 * 64).map((_, i) => 108 + 40 * hash(i, 0, 1)),
    labels: [Float32Array.of(1, 0, 0.5), Float32Array.of(0, 1, 0)],
    places: Float32Array.of(0, 0, 9, 2, -4, 1),
  };
  const [vote] = await readOut({ region, embedding }, [[bank, 3]], { anchor: { x: 4, y: 4 }, radius: 20 });
  [0, 8].forEach((x, cell) => {
    const weights = [0, 1, 2].map((key) => {
      const likeness = embedding
        .subarray(64 * cell, 64 * cell + 64)
        .reduce((sum, own, k) => sum + (own * (bank.embedding[64 * key + k] - 128)) / 200, 0);
      return Math.exp(
        20 * likeness - (3 * ((bank.places[2 * key] - x) ** 2 + bank.places[2 * key + 1] ** 2)) / 400,
      );
    });
    expect(vote[cell]).toBeCloseTo((weights[0] + weights[2] / 2) / (weights[0] + weights[1] + weights[2]), 4);
  });
});
