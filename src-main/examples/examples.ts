import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Marks } from '../marks/planes';
import { encodePng } from '../export/encoders/png';
import { InputError } from '../input-error';
import type { Clip } from '../media/clip';
import { numbered } from '../media/source';
import type { Settings } from '../segment/settings';
import { BALL } from './ball';
import { CROSSING } from './crossing';
import { CULTURE } from './culture';
import { KOI } from './koi';
import type { ExampleScene } from './scene';

export interface Example {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  /** Those that differ from the defaults. */
  readonly settings: Partial<Settings>;
  /** Strokes that give a good first result. */
  readonly marks?: () => Marks;
  readonly scene: ExampleScene;
  /** The frames, drawn as they are read. */
  open(): Promise<Clip>;
}

function example(about: Omit<Example, 'open' | 'marks'>): Example {
  const { width, height, frames, pixels, marks } = about.scene;
  const clip: Clip = {
    path: about.name,
    files: [],
    stems: numbered([...Array(frames).keys()], undefined).stems,
    width,
    height,
    // Many frames are asked for at once, and the window is served between them.
    read: (index) => setImmediate().then(() => ({ width, height, channels: 3, data: pixels(index) })),
    close: async () => undefined,
  };
  return { ...about, marks, open: async () => clip };
}

export const EXAMPLES: readonly Example[] = [
  example({
    name: 'koi',
    title: 'Koi pond',
    description: 'A fish swims over pebbles while the camera pans. Click on it.',
    settings: {},
    scene: KOI,
  }),
  example({
    name: 'crossing',
    title: 'Three koi',
    description: 'Their paths cross. Click on one, press N, and click on the next.',
    settings: {},
    scene: CROSSING,
  }),
  example({
    name: 'culture',
    title: 'Dividing cells',
    description: 'Click on a nucleus, press N, and click on a few more. All are found, with their lineage.',
    settings: { findAll: true, divisions: true },
    scene: CULTURE,
  }),
  example({
    name: 'ball',
    title: "The paper's ball",
    description:
      'A blue ball on red, with lost pixels and a spurious ball in one frame that the model removes.',
    settings: { keyColor: '#0000ff', backgroundColor: '#ff0000', maxModes: 400 },
    scene: BALL,
  }),
];

export function exampleNamed(name: string): Example {
  const found = EXAMPLES.find((candidate) => candidate.name === name);
  if (found) return found;
  throw new InputError(
    `There is no example named ${name}. Choose from ${EXAMPLES.map(({ name }) => name).join(', ')}.`,
  );
}

/** Writes an example's frames into a folder, as 00000.png, 00001.png, ... */
export async function writeExample(name: string, folder: string): Promise<void> {
  const clip = await exampleNamed(name).open();
  await mkdir(folder, { recursive: true });
  for (const [index, stem] of clip.stems.entries()) {
    await writeFile(join(folder, `${stem}.png`), await encodePng(await clip.read(index)));
  }
}
