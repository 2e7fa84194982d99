// Runs as Electron's main process: reads every frame of a clip, and prints what that cost.
import { app } from 'electron';
import { openClip } from '../../src-main/media/open-clip';

async function settledMegabytes() {
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  return process.memoryUsage.rss() / 2 ** 20;
}

async function probe() {
  const clip = await openClip(process.env.CLIP);
  const [start, megabytes] = [process.cpuUsage(), []];
  let sum = 0;
  for (let index = 0; index < clip.stems.length; index += 2) {
    for (const { data } of await Promise.all([index, index + 1].map(clip.read))) sum += data[0];
    if ((index + 2) % 250 === 0) megabytes.push(await settledMegabytes());
  }
  const { user, system } = process.cpuUsage(start);
  console.log(
    `probe ${JSON.stringify({ frames: clip.stems.length, sum, megabytes, cpuSeconds: (user + system) / 1e6 })}`,
  );
}

app
  .whenReady()
  .then(probe)
  .catch(console.error)
  .finally(() => app.quit());
