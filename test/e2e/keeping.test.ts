import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import {
  button,
  choosePath,
  CLI,
  describeIn,
  drag,
  edited,
  exportTo,
  launchForTest,
  paintSquare,
  readMask,
  temporaryFolder,
  upToDate,
  writeClip,
} from './support';

const until = (condition) => vi.waitUntil(condition, { timeout: 30_000 });
const alert = (page, text) => page.getByRole('alert').filter({ hasText: text }).first().waitFor();
const isMarked = async (page) =>
  /\bmarked/.test(await page.getByRole('slider', { name: 'Timeline' }).getAttribute('aria-valuetext'));
const withFault = (name) => ({
  NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'support/faults.cjs'))}`,
  EIGENMASK_TEST_FAULT: name,
});

/** A clip, and a project on it that has no marks yet. */
async function setUp(settings = {}) {
  const folder = temporaryFolder();
  const frames = await writeClip(join(folder, 'square'));
  const project = join(folder, 'work.eigenmask');
  const text = JSON.stringify({
    format: 'eigenmask-project',
    version: 1,
    source: { paths: ['square'] },
    frames: { width: 128, height: 96, count: 6 },
    objects: [{ id: 1, name: 'Square', color: '#e69f00', hidden: false }],
    settings,
    marks: [],
  });
  writeFileSync(project, text);
  const dataFolder = join(folder, 'data');
  const autosaves = () => {
    const autosave = join(dataFolder, 'autosave');
    return existsSync(autosave) ? readdirSync(autosave).filter((name) => name.endsWith('.eigenmask')) : [];
  };
  const start = (args, env?) => launchForTest('browser', { args, env, dataFolder });
  return { folder, frames, project, text, autosaves, start, saved: () => readFileSync(project, 'utf8') };
}

describeIn('browser', 'keeping work', () => {
  test('the command line makes the same masks from a saved project as the app showed', async () => {
    const { folder, frames, start } = await setUp();
    const { page } = await start([frames]);
    await paintSquare(page);
    await upToDate(page);
    // A correction that is painted later but on top of cached work must not change the answer.
    await page.getByRole('spinbutton', { name: 'Frame', exact: true }).fill('4');
    await page.keyboard.press('Enter');
    await page.locator('[data-testid=picture][data-frame="4"]').waitFor();
    await drag(page, [50, 48], [72, 48]);
    await exportTo(page, join(folder, 'app'));
    await page.keyboard.press('Control+s');
    await choosePath(page, join(folder, 'new'));
    await edited(page).waitFor({ state: 'detached' });

    const path = join(folder, 'new.eigenmask');
    expect(JSON.parse(readFileSync(path, 'utf8')).marks.map(({ frame }) => frame)).toEqual([0, 4]);
    execFileSync(process.execPath, [CLI, 'segment', path, '--out', join(folder, 'cli')], { stdio: 'pipe' });
    for (let frame = 0; frame < 6; frame++) {
      const [app, cli] = ['app', 'cli'].map((name) =>
        readMask(join(folder, name, `masks/frame${frame}.png`)),
      );
      expect(app).toContain(1);
      expect(cli).toEqual(app);
    }
  });

  test('after a kill during a run, the next start offers the marks', async () => {
    const { project, autosaves, start } = await setUp({ backgroundColor: '#000000', iterations: 1_000_000 });
    const first = await start([project]);
    await paintSquare(first.page);
    await until(() => autosaves().length > 0);
    expect(await button(first.page, 'Cancel run').isVisible()).toBe(true);
    await first.kill();

    const { page } = await start([]);
    await button(page, 'Recover work').click();
    await edited(page).waitFor();
    expect(await isMarked(page)).toBe(true);
  });

  test('a kill during a save leaves the old file whole, and the new work to be recovered', async () => {
    const { folder, project, text, saved, autosaves, start } = await setUp();
    const leftovers = () => readdirSync(folder).filter((name) => name.endsWith('.tmp'));
    const first = await start([project], withFault('kill-during-save'));
    await paintSquare(first.page);
    await until(() => autosaves().length > 0);
    await first.page.keyboard.press('Control+s');
    await until(() => first.hasEnded());
    expect(leftovers()).toHaveLength(1);
    expect(saved()).toBe(text);

    const { page } = await start([]);
    await button(page, 'Recover work').click();
    await edited(page).waitFor();
    await page.keyboard.press('Control+s');
    await edited(page).waitFor({ state: 'detached' });
    expect(JSON.parse(saved()).marks).toHaveLength(1);
    expect([leftovers(), autosaves()]).toEqual([[], []]);
  });

  // A limit on file size cuts a write short and then fails it, as a full disk does, and needs no mount.
  test.runIf(process.platform === 'linux')(
    'a save that runs out of room says so and leaves the old file whole',
    async () => {
      const { folder, project, text, saved, start } = await setUp();
      const { page, pid } = await start([project]);
      await paintSquare(page);
      execFileSync('prlimit', [`--pid=${pid}`, '--fsize=100:']);
      await page.keyboard.press('Control+s');
      await alert(page, `Cannot save ${project}`);
      expect(saved()).toBe(text);
      expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
      expect(await edited(page).isVisible()).toBe(true);
    },
  );

  test('a damaged or newer project is refused, and moved frames are relinked', async () => {
    const { folder, frames, project, text, saved, start } = await setUp();
    const { page } = await start([]);
    const open = async (contents) => {
      writeFileSync(project, contents);
      await button(page, 'Open a project').click();
      await choosePath(page, project);
    };
    for (const [contents, cause] of [
      [text.slice(0, 100), 'work.eigenmask is damaged'],
      [text.replace('"version":1', '"version":9'), 'saved by a newer Eigenmask'],
    ]) {
      await open(contents);
      await alert(page, cause);
      expect(saved()).toBe(contents);
    }

    renameSync(frames, join(folder, 'moved'));
    await open(text);
    await button(page, 'Find folder…').click();
    await choosePath(page, join(folder, 'moved'));
    await edited(page).waitFor();
    await page.keyboard.press('Control+s');
    await edited(page).waitFor({ state: 'detached' });
    expect(JSON.parse(saved()).source.paths).toEqual(['moved']);
  });

  test('a dead worker is reported, and the run goes through at the next try with the same marks', async () => {
    const { frames, start } = await setUp();
    const { page } = await start([frames], withFault('dead-worker'));
    await paintSquare(page);
    await alert(page, 'A worker thread stopped');
    await button(page, 'Try again').click();
    await upToDate(page);
    expect(await isMarked(page)).toBe(true);
  });
});
