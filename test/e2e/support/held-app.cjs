// Starts the built app, whose window waits for `openWindow()`. Playwright hangs for good if it
// attaches just as a window's first page arrives.
const { app } = module.require('electron');

const ready = Promise.all([app.whenReady(), new Promise((resolve) => (globalThis.openWindow = resolve))]);
app.whenReady = () => ready;
module.require('../../..');
