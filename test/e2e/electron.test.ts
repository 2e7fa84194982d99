import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { soon } from './editor-steps';
import {
  answerDialogs,
  button,
  chooseMenu,
  CLI,
  describeIn,
  edited,
  ELECTRON,
  exportTo,
  launchForTest,
  paintSquare,
  questionsAsked,
  readMask,
  ROOT,
  startDisplay,
  stop,
  temporaryFolder,
  truthOf,
  upToDate,
  writeClip,
} from './support';

const PROJECT = join(ROOT, 'test/project/fixtures/version-1/square.eigenmask');
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000 });
const title = ({ electron }) =>
  electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle());
const closeWindow = ({ electron }) =>
  electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());

describeIn('electron', 'the desktop app', () => {
  test('opens frames, takes a stroke, shows three maps, exports, and asks before closing', async () => {
    const folder = temporaryFolder();
    const dataFolder = join(folder, 'data');
    const app = await launchForTest('electron', { dataFolder });
    const { page } = app;
    await answerDialogs(app, { paths: [await writeClip(join(folder, 'square'))] });
    await button(page, 'Open a folder of frames').click();
    await paintSquare(page);
    await upToDate(page);

    const pictures = new Set();
    for (const name of ['Probability', 'Mask', 'Uncertainty']) {
      await page.getByRole('radio', { name, exact: true }).check();
      const look = async () => (await page.getByTestId('picture').screenshot()).toString('base64');
      await until(async () => !pictures.has(await look()));
      pictures.add(await look());
    }

    await app.electron.evaluate(
      ({ shell }) => void (shell.showItemInFolder = (path) => (globalThis.shown = path)),
    );
    await exportTo(page, join(folder, 'out'), () => button(page, 'Show the folder').click());
    expect(await app.electron.evaluate(() => globalThis.shown)).toBe(join(folder, 'out/run.json'));
    expect(readdirSync(join(folder, 'out/masks'))).toHaveLength(6);
    const [mask, truth] = [readMask(join(folder, 'out/masks/frame5.png')), truthOf(5)];
    expect(mask.filter((id, pixel) => id !== truth[pixel]).length).toBeLessThan(200);
    expect(await title(app)).toBe('square • – Eigenmask');
    expect(app.errors).toEqual([]);
    expect(app.output()).not.toMatch(/GLib-GObject/);

    // Neither cancelling nor a save that fails may close the window.
    await answerDialogs(app, { button: 'Cancel' });
    await closeWindow(app);
    await answerDialogs(app, { button: 'Save', paths: [join(folder, 'no/such/folder')] });
    await closeWindow(app);
    await until(async () => (await questionsAsked(app)).length === 3);
    const question = 'Save the changes to square?';
    expect(await questionsAsked(app)).toEqual([question, question, 'The project was not saved.']);

    await answerDialogs(app, { button: 'Save', paths: [join(folder, 'work')] });
    await closeWindow(app);
    await until(app.hasEnded);
    expect(JSON.parse(readFileSync(join(folder, 'work.eigenmask'), 'utf8')).marks).toHaveLength(1);
    expect(readdirSync(join(dataFolder, 'autosave'))).toEqual([]);
  });

  test('opens what the system hands it, what is dropped on it and what its menus choose', async () => {
    const folder = temporaryFolder();
    const app = await launchForTest('electron', { args: [PROJECT] });
    const { page, electron } = app;
    async function shows(name) {
      // The window's title changes before the page does.
      await until(async () => (await title(app)) === `${name} – Eigenmask`);
      await page.getByTestId('title').getByText(name, { exact: true }).waitFor();
    }
    await shows('square.eigenmask');

    const handed = await writeClip(join(folder, 'handed'), 2);
    await electron.evaluate(({ app }, path) => app.emit('open-file', { preventDefault() {} }, path), handed);
    await shows('handed');

    const devTools = await page.context().newCDPSession(page);
    async function drop(path) {
      const data = { items: [], files: [path], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop'])
        await devTools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
    }
    await drop(await writeClip(join(folder, 'dropped'), 2));
    await shows('dropped');

    // What will not open is refused without a question about the unsaved work.
    await paintSquare(page);
    writeFileSync(join(folder, 'notes.txt'), 'No frames here.');
    await drop(join(folder, 'notes.txt'));
    await page.getByRole('alert').getByText('notes.txt').waitFor();
    expect([await page.getByRole('dialog').count(), await edited(page).count()]).toEqual([0, 1]);

    const hasMenuBar = await electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].isMenuBarVisible(),
    );
    if (process.platform !== 'darwin')
      expect([hasMenuBar, await button(page, 'File').count()]).toEqual([false, 1]);
    await chooseMenu(app, 'undo');
    await edited(page).waitFor({ state: 'detached' });
    await chooseMenu(app, PROJECT);
    await shows('square.eigenmask');
    expect(app.errors).toEqual([]);
  });

  test.runIf(process.platform === 'linux')(
    'is what the bare command opens, and stops with it',
    async ({ skip }) => {
      const display = await startDisplay();
      onTestFinished(display.close);
      const dataFolder = temporaryFolder();
      const env = { ...process.env, ...display.env, EIGENMASK_DATA_DIR: dataFolder };
      const child = spawn(process.execPath, [CLI, PROJECT, '--no-open'], {
        env,
        stdio: ['ignore', 'pipe', 'ignore'],
      });
      onTestFinished(() => stop(child));
      let output = '';
      child.stdout.on('data', (text) => (output += text));
      await until(() => existsSync(join(dataFolder, 'recent.json')));
      await stop(child, 'SIGINT');
      // Where the system denies Chromium its sandbox, the command rightly serves the browser version.
      if (output.includes('serving the browser version') && process.getuid() !== 0) skip(output);
      expect(output).toBe('');
      expect(child.exitCode).toBe(0);
    },
  );

  test.runIf(process.platform === 'linux')('ends when it is stopped in the middle of decoding', async () => {
    const display = await startDisplay();
    onTestFinished(display.close);
    const env = { ...process.env, ...display.env, EIGENMASK_DATA_DIR: temporaryFolder() };
    const app = join(ROOT, 'test/e2e/support/stopped-app.cjs');
    const child = spawn(ELECTRON, ['--no-sandbox', '--disable-gpu', app], { env, stdio: 'ignore' });
    onTestFinished(() => stop(child, 'SIGKILL'));
    await soon(() => child.exitCode).toBe(0);
  });

  test('keeps the page from Node, the network and other pages, and other pages from the session', async () => {
    let visits = 0;
    const server = createServer((_request, response) => response.end(String(++visits))).listen(
      0,
      '127.0.0.1',
    );
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const url = `http://127.0.0.1:${server.address().port}/`;
    const { page, electron } = await launchForTest('electron');
    await button(page, 'Open a project').waitFor();

    const preferences = await electron.evaluate(({ webContents }) =>
      webContents.getAllWebContents()[0].getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    const seen = await page.evaluate(async (url) => {
      document.head.append(Object.assign(document.createElement('script'), { text: 'window.inline = true' }));
      return {
        node: [typeof require, typeof process],
        inline: window.inline ?? false,
        fetched: await fetch(url, { mode: 'no-cors' }).then(
          () => true,
          () => false,
        ),
        opened: window.open(url) !== null,
        notifications: await Notification.requestPermission(),
      };
    }, url);
    expect(seen).toEqual({
      node: ['undefined', 'undefined'],
      inline: false,
      fetched: false,
      opened: false,
      notifications: 'denied',
    });

    const outcome = await electron.evaluate(
      async ({ BrowserWindow }, { url, preload }) => {
        const own = BrowserWindow.getAllWindows()[0].webContents;
        const run = (contents, code) => contents.executeJavaScript(code);
        const stayed = new Promise((resolve) =>
          own.once('will-frame-navigate', (event) => resolve(event.defaultPrevented)),
        );
        await run(own, `location.href = '${url}'`);

        const other = new BrowserWindow({ show: false, webPreferences: { preload } }).webContents;
        const loaded = await other.loadURL(url).then(
          () => 'loaded',
          (error) => error.code,
        );
        await other.loadURL('about:blank');
        const received = new Promise((resolve) => other.once('ipc-message', resolve));
        await run(other, `eigenmask.post({ t: 'q', m: 'setLive', a: [false] })`);
        await received;
        const live = await run(
          own,
          `new Promise((resolve) => {
        addEventListener('message', ({ data: { i, r } }) => i === 'test' && resolve(r.live));
        eigenmask.post({ t: 'q', i: 'test', m: 'state', a: [] });
      })`,
        );
        return { stayed: await stayed, loaded, live };
      },
      { url, preload: join(ROOT, 'out/preload/preload.cjs') },
    );
    expect(outcome).toEqual({ stayed: true, loaded: 'ERR_BLOCKED_BY_CLIENT', live: true });
    expect(visits).toBe(0);
  });
});
