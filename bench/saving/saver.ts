// Saves a project over and over until it is killed. Each save replaces the locks of the first frames, counts itself
// in the seed, and is announced to the parent once it is done.
import { readProject, tidyProject, writeProject } from '../../src-main/project/project-file';
import { contentWith, lockMaker } from './locks';

const [path, changed] = [process.argv[2], Number(process.argv[3])];
const data = await readProject(path);
const lockOn = await lockMaker(data.frames);
const locks = new Map(data.marks.objects[0].locks);
for (let seed = data.settings.seed + 1; ; seed++) {
  for (let frame = 0; frame < changed; frame++) locks.set(frame, lockOn(seed + frame));
  const content = { ...contentWith(locks), settings: { ...data.settings, seed } };
  await writeProject(path, { ...data, ...content });
  await tidyProject(path, content);
  process.send!(seed);
}
