import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { version } from '../../package.json';
import { checkDestination, OutputExistsError } from '../../src-main/export/export-result';
import { EXPORT_FORMATS } from '../../src-main/export/formats';
import { Staging } from '../../src-main/export/staging';
import { InputError } from '../../src-main/input-error';
import { DEFAULT_SETTINGS } from '../../src-main/segment/settings';
import { clip, contents, exported, OBJECTS, result, STEMS, temporaryFolder } from './support';

const ALL = EXPORT_FORMATS.map(({ name }) => name);
const posix = test.skipIf(process.platform === 'win32');
const long = { ...clip, stems: Array.from({ length: 60 }, (_, i) => `f${i}`) };

function put(folder, path, text = 'precious') {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
  return join(folder, path);
}

describe('an export', () => {
  test('adds an entry a format and run.json, asking once for each frame', async () => {
    const [maps, read, onProgress] = [vi.fn(result.maps), vi.fn(clip.read), vi.fn()];
    const { folder } = await exported(ALL, {
      result: { ...result, maps },
      clip: { ...clip, read },
      onProgress,
    });
    expect(readdirSync(folder).sort()).toEqual(
      [...EXPORT_FORMATS.map(({ entry }) => entry), 'run.json'].sort(),
    );
    expect([maps.mock.calls.length, read.mock.calls.length]).toEqual([3, 3]);
    expect(onProgress.mock.calls.flat()).toEqual([1 / 3, 2 / 3, 1]);
  });

  test('gives the same bytes each time', async () => {
    expect(contents((await exported(ALL)).folder)).toEqual(contents((await exported(ALL)).folder));
  });

  test('holds several frames at a time, and fewer if they are large', async () => {
    async function mostHeld(size) {
      let [held, most] = [0, 0];
      const maps = (frame) => ((most = Math.max(most, ++held)), result.maps(frame));
      await exported(['masks'], {
        clip: { ...long, ...size },
        result: { ...result, maps },
        onProgress: () => held--,
      });
      return most;
    }
    expect(await mostHeld({})).toBeGreaterThan(2);
    expect(await mostHeld({ width: 3840, height: 2160 })).toBe(2);
  });

  test('records the run', async () => {
    const settings = { ...DEFAULT_SETTINGS, seed: 42, threshold: 0.3 };
    const spans = [
      { objectId: 1, firstFrame: 0, converged: true, traces: [{ k: [3, 4], c: [1e-9, 2] }] },
      { objectId: 7, firstFrame: 0, converged: false },
    ];
    const maps = vi.fn(result.maps);
    const changes = {
      settings,
      objects: [OBJECTS[0]],
      result: { ...result, maps, diagnostics: spans.toReversed() },
    };
    expect((await exported(['interval', 'masks', 'masks'], changes)).json('run.json')).toMatchObject({
      version,
      frames: STEMS,
      objects: [OBJECTS[0], { id: 7, name: 'Object 7' }],
      formats: ['masks', 'interval'],
      seed: 42,
      settings,
      doubt: result.doubt,
      converged: false,
      diagnostics: spans,
    });
    expect(maps).toHaveBeenCalledWith(0, expect.objectContaining({ threshold: 0.3 }));
  });

  test.each([
    [['masks', 'gif'], {}, /"gif" is not an export format. Choose from masks, /],
    [[], {}, /No export format/],
    [['masks'], { folder: '' }, /No folder/],
    [['masks'], { result: { ...result, has: (frame) => frame !== 1 } }, /Frame shot 10 has no result/],
  ])('of %j with %j is refused', (formats, changes, message) =>
    expect(exported(formats, changes)).rejects.toThrow(message),
  );

  test('into or below a file is refused', async () => {
    const file = put(temporaryFolder(), 'notes.txt');
    for (const folder of [file, join(file, 'a', 'b')]) {
      await expect(checkDestination({ clip, formats: ALL, folder })).rejects.toThrow(`${file} is a file`);
    }
  });
});

describe('earlier output', () => {
  test('is named and left alone', async () => {
    const { folder } = await exported(['masks', 'coco']);
    const before = contents(folder);
    const error = await exported(['masks', 'mot'], { folder }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(OutputExistsError);
    expect(error.message).toBe(`${folder} already holds masks and run.json.`);
    expect(contents(folder)).toEqual(before);
  });

  test('is replaced whole when asked, and nothing else is', async () => {
    const { folder } = await exported(['masks', 'coco'], { clip: long });
    put(folder, 'notes.txt');
    const { json } = await exported(['masks'], { folder, overwrite: true });
    expect(readdirSync(folder).sort()).toEqual(['coco.json', 'masks', 'notes.txt', 'run.json']);
    expect(readdirSync(join(folder, 'masks'))).toHaveLength(3);
    expect(json('run.json').frames).toEqual(STEMS);
  });

  test('is not an empty folder', async () => {
    const folder = temporaryFolder();
    mkdirSync(join(folder, 'masks'));
    await exported(['masks'], { folder });
    expect(readdirSync(join(folder, 'masks'))).toHaveLength(3);
  });

  test('that arrives during the export is left alone too', async () => {
    const folder = temporaryFolder();
    const onProgress = () => put(folder, 'coco.json');
    await expect(exported(['coco'], { folder, onProgress })).rejects.toThrow(OutputExistsError);
    expect(contents(folder)).toEqual({ 'coco.json': 'precious' });
  });
});

describe('inputs', () => {
  const reading = (file) => ({ clip: { ...clip, files: [file] } });
  const linked = (target, path) => (
    mkdirSync(dirname(path), { recursive: true }),
    symlinkSync(target, path),
    path
  );

  posix.each([
    ['frames', (out) => reading(put(out, 'masks/a.png'))],
    ['a video', (out) => reading(put(out, 'overlay.mp4'))],
    ['marks', (out) => ({ inputs: [dirname(put(out, 'masks/a.png'))] })],
    ["a link's target", (out, away) => reading(linked(put(out, 'masks/a.png'), join(away, 'a.png')))],
    ['a link', (out, away) => reading(linked(put(away, 'a.png'), join(out, 'masks/a.png')))],
    [
      'a folder by another name',
      (out, away) => ({ ...reading(put(out, 'masks/a.png')), folder: linked(out, join(away, 'alias')) }),
    ],
  ])('are never replaced: %s', async (_, arrange) => {
    const folder = temporaryFolder();
    const changes = arrange(folder, temporaryFolder());
    const before = contents(folder);
    await expect(exported(['masks', 'overlay'], { folder, overwrite: true, ...changes })).rejects.toThrow(
      /would replace the input/,
    );
    expect(contents(folder)).toEqual(before);
  });

  test('may lie beside the output', async () => {
    const { folder } = await exported(['masks']);
    const { text } = await exported(['masks'], {
      folder,
      overwrite: true,
      ...reading(put(folder, 'masks-2/a.png')),
    });
    expect(text('masks-2/a.png')).toBe('precious');
  });
});

describe('nothing is left half-written', () => {
  const failAt20 = (usual, error) => (frame) => (frame === 20 ? Promise.reject(error) : usual(frame));
  function cancelled() {
    const stop = new AbortController();
    return { signal: stop.signal, onProgress: (done) => done > 0.3 && stop.abort(new Error('cancelled')) };
  }
  const FAULTS = [
    ['a cancel', cancelled, /^cancelled$/],
    [
      'a dead worker',
      () => ({ result: { ...result, maps: failAt20(result.maps, new Error('it died')) } }),
      /it died/,
    ],
    [
      'a bad frame',
      () => ({ clip: { ...long, read: failAt20(clip.read, new InputError('f20 is damaged')) } }),
      /f20/,
    ],
    [
      'a refused write',
      () => ({ clip: { ...long, stems: long.stems.with(20, 'x'.repeat(300)) } }),
      /^Cannot export to .*: name too long\.$/,
    ],
  ];

  test.each(FAULTS)('after %s', async (_, fault, message) => {
    const { folder } = await exported(['masks', 'coco']);
    const before = contents(folder);
    await expect(exported(ALL, { folder, overwrite: true, clip: long, ...fault() })).rejects.toThrow(message);
    expect(contents(folder)).toEqual(before);
  });

  test('nor are folders that were made for it', async () => {
    const parent = temporaryFolder();
    await expect(exported(['masks'], { folder: join(parent, 'a', 'b'), ...cancelled() })).rejects.toThrow(
      'cancelled',
    );
    expect(readdirSync(parent)).toEqual([]);
  });

  posix('after ffmpeg fails, which is quoted', async () => {
    const [tools, folder] = [temporaryFolder(), temporaryFolder()];
    writeFileSync(join(tools, 'ffmpeg'), '#!/bin/sh\necho No space left on device >&2\nexit 1\n', {
      mode: 0o755,
    });
    vi.stubEnv('PATH', tools);
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(exported(['masks', 'overlay'], { folder })).rejects.toThrow(
      'ffmpeg could not write overlay.mp4: No space left on device',
    );
    expect(readdirSync(folder)).toEqual([]);
  });

  test('after a move fails: the earlier output is put back', async () => {
    const folder = temporaryFolder();
    put(folder, 'masks/a.png');
    put(folder, 'run.json');
    const before = contents(folder);
    const staging = new Staging(folder);
    put(staging.path, 'masks/b.png');
    expect(() => staging.commit(['masks', 'run.json'])).toThrow(/ENOENT/);
    await staging.remove();
    expect(contents(folder)).toEqual(before);
  });

  test("after a kill: the next export sweeps up, but spares a living one's files", async () => {
    const folder = temporaryFolder();
    const [killed, living] = [new Staging(folder), new Staging(folder)];
    const { pid } = spawnSync(process.execPath, ['--version']);
    renameSync(killed.path, killed.path.replace(`-${process.pid}-`, `-${pid}-`));
    await exported(['masks'], { folder });
    expect(
      readdirSync(folder)
        .filter((name) => name.startsWith('.'))
        .map((name) => join(folder, name)),
    ).toEqual([living.path]);
    await Promise.all([killed.remove(), living.remove()]);
  });
});
