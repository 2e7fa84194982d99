import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNEL, type Bridge } from '../bridge';

const bridge: Bridge = {
  post: (message) => ipcRenderer.send(CHANNEL, message),
  listen: (receive) => void ipcRenderer.on(CHANNEL, (_event, message) => receive(message)),
  // Before Electron 29 there is no webUtils, and a file has its path on it.
  pathOf: (file) => webUtils?.getPathForFile(file) ?? (file as File & { path?: string }).path ?? '',
};

contextBridge.exposeInMainWorld('eigenmask', bridge);
