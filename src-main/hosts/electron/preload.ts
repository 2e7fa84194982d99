import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNEL, type Bridge } from '../bridge';

const bridge: Bridge = {
  post: (message) => ipcRenderer.send(CHANNEL, message),
  // Before Electron 29 there is no webUtils, and a file has its path on it.
  pathOf: (file) => webUtils?.getPathForFile(file) ?? (file as File & { path?: string }).path ?? '',
};

contextBridge.exposeInMainWorld('eigenmask', bridge);

function buffersIn(value: unknown): ArrayBufferLike[] {
  if (ArrayBuffer.isView(value)) return [value.buffer];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

// The bridge would copy every frame twice more. This hands the memory over.
const page = globalThis as unknown as {
  postMessage(message: unknown, origin: string, transfer: unknown[]): void;
};
ipcRenderer.on(CHANNEL, (_event, message) =>
  page.postMessage(message, '/', [...new Set(buffersIn(message.r))]),
);
