// Starts the built app, and stops it just as it decodes its first picture: sharp then adds its hook for the exit.
process.on('newListener', (event, hook) => {
  if (event === 'exit' && String(hook).includes('vips')) setImmediate(() => process.emit('SIGTERM'));
});
module.require('../../..');
