import { Argument, Command } from 'commander';
import { existsSync } from 'node:fs';
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { exampleNamed, EXAMPLES, writeExample } from '../../examples/examples';
import { encodePng } from '../../export/encoders/png';
import { VOC_PALETTE } from '../../palette';
import { InputError } from '../../input-error';
import { flagsOf } from './words';

async function write(name: string, folder: string): Promise<void> {
  if (existsSync(folder) && (await readdir(folder)).length > 0) {
    throw new InputError(`${folder} is not empty. Choose a new folder.`);
  }
  const { scene, settings, marks, open } = exampleNamed(name);
  const { stems, width, height } = await open();
  const writePlane = async (kind: string, frame: number, data: Uint8Array): Promise<void> => {
    await mkdir(join(folder, kind), { recursive: true });
    const png = await encodePng({ width, height, data, palette: VOC_PALETTE });
    await writeFile(join(folder, kind, `${stems[frame]}.png`), png);
  };
  await writeExample(name, join(folder, 'frames'));
  for (const frame of stems.keys()) await writePlane('truth', frame, scene.truth(frame));
  for (const [frame, { strokes }] of marks?.() ?? []) await writePlane('strokes', frame, strokes!);

  const flags = flagsOf({
    ...settings,
    marks: marks && join(folder, 'strokes'),
    out: join(folder, 'result'),
  });
  const quoted = (word: string): string => (/^[\w./\\:=-]+$/.test(word) ? word : `"${word}"`);
  console.log(
    `Wrote ${folder}. Try:\n  eigenmask segment ${[join(folder, 'frames'), ...flags].map(quoted).join(' ')}`,
  );
}

export function exampleCommand(): Command {
  return new Command('example')
    .description("write an example's frames, true masks and strokes")
    .addArgument(new Argument('<name>', 'which example').choices(EXAMPLES.map(({ name }) => name)))
    .argument('<folder>', 'a new folder')
    .action(write);
}
