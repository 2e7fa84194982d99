import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { WebSocketServer, type WebSocket } from 'ws';
import { InputError } from '../../input-error';
import { describeError } from '../../describe';
import type { OpenTarget } from '../../session/contract';
import { servePage, type Page } from '../../session/endpoint';
import type { Session } from '../../session/session';
import { pageFolder, pageHeaders } from '../page';
import { deserialize, serialize } from './codec';
import { admit } from './guard';

/** In bytes. The largest calls are a long stroke and a selection of many files. */
const LARGEST_CALL = 64 * 2 ** 20;

export interface Server {
  /** Holds the token: whoever has it can read and write what this user can. */
  readonly url: string;
  close(): void;
}

function connectPage(session: Session, socket: WebSocket): Page {
  const refusal = (): Promise<never> =>
    Promise.reject(new Error('A browser has no native file dialog or file manager.'));
  const page = servePage(
    session,
    { pickPaths: refusal, showExport: refusal },
    {
      post: (bytes) => socket.send(bytes),
      on: (receive) => socket.on('message', (bytes) => receive(bytes)),
      serialize,
      deserialize,
    },
  );
  socket.on('close', () => page.$close()).on('error', () => socket.terminate());
  return page;
}

/** Serves the interface on loopback. Port 0 takes any free one. The first page is asked to open `target`. */
export async function serve(session: Session, port: number, target?: OpenTarget): Promise<Server> {
  const token = randomBytes(24).toString('hex');
  const files = sirv(pageFolder());
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_CALL });

  const server = createServer((request, response) => {
    const path = admit(request, token);
    if (path === null) {
      response.writeHead(403, { 'Content-Type': 'text/plain' });
      return response.end('Open the whole address that Eigenmask printed when it started.\n');
    }
    for (const [name, value] of Object.entries(pageHeaders(`ws://${request.headers.host}`))) {
      response.setHeader(name, value);
    }
    // The files are small, and sirv throws on a range that runs backwards.
    delete request.headers.range;
    files(Object.assign(request, { url: path }), response);
  });
  server.on('upgrade', (request, stream, head) => {
    if (admit(request, token) !== '/session' || !request.headers.origin) {
      return stream.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const page = connectPage(session, socket);
      if (target) page.openRequested(target);
      target = undefined;
    });
  });

  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'it is in use' : describeError(error);
    throw new InputError(`Cannot serve on port ${port}: ${cause}.`);
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
