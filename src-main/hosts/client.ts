// The interface's end of the connection. This file runs in the page.
import { createBirpc, type ChannelOptions } from 'birpc';
import type { Calls, Connection, Events, Listeners, SessionState } from '../session/contract';
import type { Bridge } from './bridge';
import { deserialize, serialize } from './browser/codec';

const LOST = 'The connection to Eigenmask is lost. Check that it is still running, then reload this page.';

async function openSocket(onClose: () => void): Promise<ChannelOptions> {
  // The page's address holds the token, so the socket's is relative to it.
  const socket = new WebSocket(new URL('session', location.href.replace(/^http/, 'ws')));
  socket.binaryType = 'arraybuffer';
  await new Promise((resolve, reject) => {
    socket.onopen = resolve;
    socket.onerror = () => reject(new Error(LOST));
  });
  socket.onclose = onClose;
  return {
    post: (bytes) => socket.send(bytes),
    on: (receive) => socket.addEventListener('message', ({ data }) => receive(data)),
    serialize,
    deserialize,
  };
}

const channelOver = (bridge: Bridge): ChannelOptions => ({
  // Calls hold plain data only; the JSON round trip unwraps reactive proxies, which cannot be cloned.
  post: (message) => bridge.post(JSON.parse(JSON.stringify(message))),
  on: (receive) =>
    addEventListener('message', ({ source, data }) => (source as unknown) === self && receive(data)),
});

/** Connects to the session of whichever host serves the page. Call it once. */
export async function connect(listeners: Listeners): Promise<Connection> {
  const { eigenmask: bridge } = globalThis as { eigenmask?: Bridge };
  let state: SessionState | undefined;
  const events: Events = {
    changed: (change) => state && listeners.state((state = { ...state, ...change })),
    command: (command) => listeners.command(command),
    // Deferred, so that a request made at start-up finds `connect` resolved.
    openRequested: (target) => void ready.then(() => setTimeout(() => listeners.openRequested(target))),
    problem: (message) => listeners.problem(message),
  };
  const channel: ChannelOptions = bridge
    ? channelOver(bridge)
    : await openSocket(() => {
        session.$close(new Error(LOST));
        listeners.disconnected();
      });
  const session = createBirpc<Calls, Events>(events, {
    ...channel,
    timeout: -1,
    deserialize: (data) => {
      const message = channel.deserialize?.(data) ?? data;
      return message.e ? { ...message, e: new Error(message.e) } : message;
    },
  });
  const ready = session.state().then((first) => listeners.state((state = first)));
  await ready;
  return {
    host: bridge ? 'electron' : 'browser',
    session,
    pathsOf: (files) => (bridge ? files.map((file) => bridge.pathOf(file)).filter(Boolean) : []),
  };
}
