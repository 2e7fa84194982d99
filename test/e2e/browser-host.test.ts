import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { deserialize, serialize } from '../../src-main/hosts/browser/codec';
import { describeIn, startServer, stop, temporaryFolder } from './support';

async function start(args = ['serve'], env = {}) {
  const server = await startServer(args, { EIGENMASK_DATA_DIR: temporaryFolder(), ...env });
  onTestFinished(() => stop(server.child));
  return { ...server, address: new URL(server.url) };
}

async function request({ hostname, port }, path, headers = {}) {
  const [response] = await once(get({ hostname, port, path, headers, agent: false }), 'response');
  return response.resume();
}

async function openSocket(url, options) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}session`, options);
  await once(socket, 'open');
  return socket;
}

describeIn('browser', 'eigenmask serve', () => {
  test('serves the page on loopback, only with the token, its own host and its own origin', async () => {
    const { address } = await start();
    const { pathname, port } = address;
    const status = async (path, headers?) => (await request(address, path, headers)).statusCode;
    expect(address.hostname).toBe('127.0.0.1');
    expect(pathname).toMatch(/^\/[0-9a-f]{48}\/$/);
    expect((await start()).address.pathname).not.toBe(pathname);

    expect((await request(address, pathname)).headers['content-security-policy']).toMatch(
      "default-src 'none'",
    );
    expect(await status(pathname, { host: 'localhost:9000', origin: 'http://localhost:9000' })).toBe(200);
    expect(await status(pathname, { range: 'bytes=9-2' })).toBe(200);
    expect(await status('/')).toBe(403);
    expect(await status(`/${'0'.repeat(48)}/`)).toBe(403);
    expect(await status(pathname, { host: `elsewhere.invalid:${port}` })).toBe(403);
    expect(await status(pathname, { host: `localhost.invalid:${port}` })).toBe(403);
    expect(await status(pathname, { origin: 'http://elsewhere.invalid' })).toBe(403);
    expect(await status(`${pathname}../main/cli.cjs`)).toBe(404);
  });

  test('opens its socket only to its own page, and outlives what is not a call', async () => {
    const { url, address } = await start();
    const { origin } = address;
    await expect(openSocket(url, {})).rejects.toThrow('403');
    await expect(openSocket(url, { origin: 'http://elsewhere.invalid' })).rejects.toThrow('403');
    await expect(openSocket(`${origin}/`, { origin })).rejects.toThrow('403');

    const socket = await openSocket(url, { origin });
    for (const message of ['text', Buffer.of(0xc1), serialize(null), serialize({ t: 'q', m: 'state' })]) {
      socket.send(message);
    }
    socket.send(serialize({ t: 'q', i: 'first', m: 'frame', a: [-1] }));
    const [answer] = await once(socket, 'message');
    expect(deserialize(answer)).toMatchObject({ i: 'first', e: expect.stringContaining('not valid') });
  });

  test('names a source that it cannot open, and a port that is taken', async () => {
    await expect(start(['serve', join(temporaryFolder(), 'absent')])).rejects.toThrow(/code 1: .*absent/);
    const { port } = (await start()).address;
    await expect(start(['serve', '--port', port])).rejects.toThrow(`port ${port}: it is in use`);
  });

  test.runIf(process.platform === 'linux').each([
    ['There is no display', { DISPLAY: '', WAYLAND_DISPLAY: '' }],
    ['Electron is not installed or could not be downloaded', { DISPLAY: 'unused' }],
    ['Electron would not start', { DISPLAY: 'unused' }, '#!/bin/sh\nexit 127\n'],
  ])('stands in for the app, and says why in a line: %s', async (reason, env, script = '') => {
    const folder = temporaryFolder();
    if (script) writeFileSync(join(folder, 'electron'), script, { mode: 0o755 });
    const { address, output, child } = await start([], {
      ...env,
      ELECTRON_OVERRIDE_DIST_PATH: folder,
    });
    expect(output().split('\n')[0]).toBe(`${reason}, so Eigenmask is serving the browser version.`);
    expect((await request(address, address.pathname)).statusCode).toBe(200);
    await stop(child, 'SIGINT');
    expect(child.exitCode).toBe(0);
  });

  test.runIf(process.platform === 'linux')(
    "gives the remedy in place of Chromium's sandbox error",
    async () => {
      const folder = temporaryFolder();
      const fatal = '[1:FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found';
      writeFileSync(join(folder, 'electron'), `#!/bin/sh\necho '${fatal}' >&2\nexit 133\n`, { mode: 0o755 });
      const { address, output, child } = await start([], {
        DISPLAY: 'unused',
        ELECTRON_OVERRIDE_DIST_PATH: folder,
      });
      expect(output()).toContain(`sudo chmod 4755 '${folder}/chrome-sandbox'`);
      expect(output()).not.toContain('FATAL');
      expect((await request(address, address.pathname)).statusCode).toBe(200);
      await stop(child, 'SIGINT');
    },
  );
});
