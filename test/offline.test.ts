// Everything here runs in a network namespace of its own, so nothing can be sent even when a test fails.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, describeIn, ROOT, startDisplay, temporaryFolder, writeClip } from './e2e/support';
import { ELECTRON } from './e2e/support/requirements';

const ISOLATED = ['--map-root-user', '--net'];
const canIsolate = spawnSync('unshare', [...ISOLATED, 'true']).status === 0;
if (!canIsolate)
  process.stderr.write('\nSKIPPED the tests of telemetry: `unshare --net` is not to be had.\n');

/** With a new home folder, and without CI or any other variable that would quiet the runtime. */
async function run(script, { program = [process.execPath], env = {} } = {}) {
  const folder = temporaryFolder();
  const [home, path] = [join(folder, 'home'), join(folder, 'script.cjs')];
  mkdirSync(home);
  writeFileSync(path, script(JSON.stringify(await writeClip(join(folder, 'frames'), 2))));
  const output = execFileSync('unshare', [...ISOLATED, ...program, path], {
    cwd: folder,
    env: { PATH: process.env.PATH, HOME: home, ...env },
    encoding: 'utf8',
    stdio: 'pipe',
    timeout: 100_000,
  });
  const left = readdirSync(home, { recursive: true }).filter((name) => /Microsoft|onnxruntime/.test(name));
  return { folder, output: output.trim(), left };
}

const required = (path) => `require(${JSON.stringify(join(ROOT, path))})`;
const withLibrary = (frames) => `
  ${required('out/main/library.cjs')}
    .segment(${frames}, { threads: 2, boxes: [{ frame: 0, id: 1, x: 20, y: 32, width: 32, height: 32 }] })
    .then((result) => (console.log(JSON.stringify(result.warnings)), result.close()));`;
const inWorker = (code) =>
  `new (require('node:worker_threads').Worker)(${JSON.stringify(code)}, { eval: true });`;

describe.runIf(canIsolate)('ONNX Runtime', () => {
  test.each([
    ['the library', withLibrary],
    ['the library in a worker thread', (frames) => inWorker(withLibrary(frames))],
    ["the library in a worker's worker", (frames) => inWorker(inWorker(withLibrary(frames)))],
  ])('leaves nothing under %s, which runs it natively', async (_, script) => {
    expect(await run(script)).toMatchObject({ output: '[]', left: [] });
  });

  test('leaves nothing under the command line', async () => {
    const { folder, left } = await run(
      (frames) =>
        `process.argv.push('segment', ${frames}, '--box', '0:1:20,32,32,32', '--out', 'out'); require(${JSON.stringify(CLI)});`,
    );
    expect([readdirSync(join(folder, 'out/masks')).length, left]).toEqual([2, []]);
  });

  test('leaves nothing under a script that runs a network itself, as benchmarks and training do', async () => {
    const { bundle } = await import('../scripts/bundle.js');
    const infer = JSON.stringify(await bundle(join(ROOT, 'src-main/networks/infer.ts')));
    const env = { EIGENMASK_MODELS: join(ROOT, 'out/models') };
    const script = () =>
      `import(${infer}).then((own) => own.loadModels('gram')).then(() => console.log('loaded'));`;
    expect(await run(script, { env })).toMatchObject({ output: 'loaded', left: [] });
  });
});

if (canIsolate) {
  describeIn('electron', 'the desktop app', () => {
    test('leaves no telemetry, and Chromium asks for no address', async () => {
      const display = await startDisplay();
      const program = [ELECTRON, '--no-sandbox', '--disable-gpu', '--log-net-log=net.json'];
      // A newly opened clip has the networks answer a click that nobody sees.
      const script = (frames) => `
        const { app } = require('electron');
        process.argv.push(${frames});
        ${required('out/main/electron.cjs')};
        const isLoaded = () => require('node:fs').readFileSync('/proc/self/maps', 'utf8').includes('libonnxruntime');
        const timer = setInterval(() => isLoaded() && (clearInterval(timer), setTimeout(() => app.quit(), 3000)), 100);`;
      const { folder, left } = await run(script, { program, env: display.env }).finally(display.close);
      const { events } = JSON.parse(readFileSync(join(folder, 'net.json'), 'utf8'));
      const addresses = events.flatMap(({ params }) => params?.url ?? params?.host ?? []);
      expect([left, addresses]).toEqual([[], []]);
    });
  });
}
