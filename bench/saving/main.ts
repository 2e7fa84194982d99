// Saves, autosaves, reopens and kills a project with many locked 1080p frames: npm run bench:saving -- [FRAMES] [KILLS]
import { linkSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout } from 'node:timers/promises';
import sharp from 'sharp';
import type { Lock } from '../../src-main/marks/marks';
import { openClip } from '../../src-main/media/open-clip';
import { lastWritten, projectData } from '../../src-main/project/project-file';
import { RecoveryFolder } from '../../src-main/project/recovery';
import { createScratch } from '../../src-main/scratch';
import { Session } from '../../src-main/session/session';
import { killWhileSaving } from './kill';
import { contentWith, lockMaker } from './locks';

const SIZE = { width: 1920, height: 1080 };
const AUTOSAVES = 10;
const [count = 5000, kills = 10] = process.argv.slice(2).map(Number);
const home = createScratch();
const [frames, project, autosaves] = ['frames', 'work.eigenmask', 'autosave'].map((name) => join(home, name));

async function timed(name: string, task: () => Promise<unknown>, times = 1): Promise<void> {
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  await setTimeout(5);
  const start = performance.now();
  for (let i = 0; i < times; i++) await task();
  const seconds = (performance.now() - start) / 1000 / times;
  await setTimeout(5);
  delay.disable();
  console.log(`${name}: ${seconds.toFixed(2)} s, blocking for at most ${Math.round(delay.max / 1e6)} ms`);
}

/** As a session leaves it that locked every frame, and was then killed. */
async function writeUnsavedWork(): Promise<void> {
  mkdirSync(frames);
  await sharp({ create: { ...SIZE, channels: 3, background: 'grey' } }).toFile(join(frames, '0.png'));
  for (let frame = 1; frame <= count; frame++) linkSync(join(frames, '0.png'), join(frames, `${frame}.png`));
  const [recoveries, lockOn, locks] = [
    new RecoveryFolder(autosaves),
    await lockMaker(SIZE),
    new Map<number, Lock>(),
  ];
  await timed(`Storing ${count} locks`, async () => {
    for (let frame = 0; frame < count; frame++) {
      locks.set(frame, lockOn(frame));
      await recoveries.keepMaps('work', [locks.get(frame)!.planes.file]);
    }
  });
  const clip = await openClip(frames);
  const data = projectData({ paths: [frames] }, clip, contentWith(locks));
  await timed('The first autosave', () => recoveries.write('work', data, { name: 'work', path: null }));
  await clip.close();
}

await writeUnsavedWork();
const session = await Session.start({ folder: home });
const { calls } = session;
await calls.setLive(false);
await timed('Recovering', () => calls.open({ recovery: 'work' }, { discard: false }));
await timed('The first save', () => calls.saveAs(project, { overwrite: false }));
await calls.close({ discard: false });
await timed('Reopening', () => calls.open({ paths: [project] }, { discard: false }));

let x = 0;
async function clickAndAutosave(): Promise<void> {
  const written = (): Promise<number | null> => {
    const name = readdirSync(autosaves).find((name) => name.endsWith('.eigenmask'));
    return lastWritten(name ? join(autosaves, name) : null);
  };
  const before = await written();
  await calls.paint(count, { kind: 'stroke', points: [{ x: (x += 20), y: 20, radius: 4 }] }, 1);
  while ((await written()) === before) await setTimeout(10);
}
await timed('From a click to its autosave', clickAndAutosave, AUTOSAVES);
await timed('A later save', () => calls.save());
await session.end({ discard: false });

const megabytes = (...paths: string[]): string =>
  `${(paths.reduce((sum, path) => sum + statSync(path).size, 0) / 1e6).toFixed(1)} MB`;
const maps = readdirSync(`${project}-locks`).map((name) => join(`${project}-locks`, name));
console.log(`The project file has ${megabytes(project)}, and its maps ${megabytes(...maps)}.`);
console.log(`Peak memory: ${Math.round(process.resourceUsage().maxRSS / 1024)} MiB`);

for (let kill = 0; kill < kills; kill++) await killWhileSaving(project, kill / kills);
console.log(`The project was whole after each of ${kills} kills.`);
