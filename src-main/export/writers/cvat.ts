import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import { classesOf, lineNames, lines } from '../dataset';
import { encodePng } from '../encoders/png';
import { VOC_PALETTE } from '../../palette';
import { indexedMask } from '../pictures';
import type { OpenWriter } from '../writer';

/** PNG is compressed already, and a fixed date makes the same result the same file. */
const ENTRY = { compress: false, mtime: new Date(2000, 0, 1), forceDosTimestamp: true };

export const openCvat: OpenWriter = async ({ path, clip, objects, defer }) => {
  const zip = new ZipFile();
  const stop = new AbortController();
  const written = pipeline(zip.outputStream, createWriteStream(path), { signal: stop.signal });
  let failed = false;
  const ended = written.catch(() => void (failed = true));
  defer(() => (stop.abort(), ended));

  const classes = classesOf(objects);
  const classOfId = new Uint8Array(256);
  objects.forEach(({ id }, object) => (classOfId[id] = classes.ofObject[object] + 1));
  // In the label map a colon ends a name, a leading # makes a comment, and the background is not imported.
  const names = lineNames(
    classes.names.map((name) => name.replace(/^[\p{Cc}\s]*#|:/gu, '_')),
    ['background'],
  );
  const labels = ['background', ...names].map((name, index) => `${name}:${VOC_PALETTE[index].join(',')}::`);
  zip.addBuffer(Buffer.from(lines(['# label:color_rgb:parts:actions', ...labels])), 'labelmap.txt', ENTRY);
  zip.addBuffer(Buffer.from(lines(clip.stems)), 'ImageSets/Segmentation/default.txt', ENTRY);

  return {
    async append({ stem, maps }) {
      if (failed) await written;
      const ids = new Uint8Array(maps.ids.length);
      for (let i = 0; i < ids.length; i++) ids[i] = classOfId[maps.ids[i]];
      zip.addBuffer(await encodePng(indexedMask({ ...maps, ids })), `SegmentationClass/${stem}.png`, ENTRY);
      zip.addBuffer(await encodePng(indexedMask(maps)), `SegmentationObject/${stem}.png`, ENTRY);
    },
    finish() {
      zip.end();
      return written;
    },
  };
};
