import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { classesOf, lines } from '../dataset';
import { outline } from '../encoders/polygon';
import { binaryMask } from '../pictures';
import type { OpenWriter } from '../writer';
import { openFrames } from './images';

/** Places a point within a hundredth of a pixel in the largest frame. */
const DECIMALS = 6;

export const openYolo: OpenWriter = async (setup) => {
  const { path, clip } = setup;
  const classes = classesOf(setup.objects);
  // Ultralytics finds an image's labels by putting "labels" for "images" in its path.
  const images = await openFrames({ ...setup, path: join(path, 'images') });
  await mkdir(join(path, 'labels'));
  const names = classes.names.map((name, index) => `  ${index}: ${quoted(name)}`);
  await writeFile(join(path, 'data.yaml'), lines(['train: images', 'val: images', 'names:', ...names]));
  return {
    async write(frame) {
      const rows = classes.ofObject.flatMap((kind, object) => {
        const { data, box } = binaryMask(frame.maps, object);
        if (data.length === 0) return [];
        const shares = outline(data, box).flatMap(([x, y]) => [x / clip.width, y / clip.height]);
        return `${kind} ${shares.map((share) => share.toFixed(DECIMALS)).join(' ')}`;
      });
      await writeFile(join(path, 'labels', `${frame.stem}.txt`), lines(rows));
      await images.write?.(frame);
    },
  };
};

/** A YAML string. JSON's surrogate pairs are not valid there, and PyYAML refuses raw control characters. */
function quoted(text: string): string {
  const escape = (character: string): string =>
    `\\U${character.codePointAt(0)?.toString(16).padStart(8, '0')}`;
  return JSON.stringify(text).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, escape);
}
