import type { ChannelOptions } from 'birpc';
import { ipcMain, type IpcMainEvent, type WebContents } from 'electron';
import { CHANNEL } from '../bridge';
import { PAGE_URL } from './security';

/** IPC cannot clone shared memory, and for a view of a larger buffer it would send all of the buffer. */
function withOwnBuffers(value: unknown): unknown {
  if (value instanceof Uint8Array || value instanceof Uint16Array) {
    if (!(value.buffer instanceof SharedArrayBuffer) && value.byteLength === value.buffer.byteLength)
      return value;
    return value instanceof Uint8Array ? new Uint8Array(value) : new Uint16Array(value);
  }
  if (Array.isArray(value)) return value.map(withOwnBuffers);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, withOwnBuffers(part)]));
}

/** IPC with the app's own page, in the top frame of these contents. Any other sender is ignored. */
export function channelTo(contents: WebContents): ChannelOptions {
  const isOwnPage = ({ sender, senderFrame }: IpcMainEvent): boolean =>
    sender === contents && senderFrame?.parent === null && senderFrame.url.split('#')[0] === PAGE_URL;
  return {
    serialize: withOwnBuffers,
    post: (message) => contents.isDestroyed() || contents.send(CHANNEL, message),
    on: (receive) => ipcMain.on(CHANNEL, (event, message) => isOwnPage(event) && receive(message)),
  };
}
