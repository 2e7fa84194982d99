import { InputError } from '../../input-error';
import { LAST_BYTE_ID } from '../../marks/id-plane';
import { classesOf, lineNames, lines } from '../dataset';
import { encodePng } from '../encoders/png';
import { VOC_PALETTE } from '../../palette';
import { openZip } from '../encoders/zip';
import { indexedMask } from '../pictures';
import type { OpenWriter } from '../writer';

export const openCvat: OpenWriter = async (setup) => {
  const { clip, objects } = setup;
  if (objects.some(({ id }) => id > LAST_BYTE_ID))
    throw new InputError(
      `The masks of cvat hold ids up to ${LAST_BYTE_ID}, and there are higher ones. Export coco or masks instead.`,
    );
  const zip = openZip(setup);
  const classes = classesOf(objects);
  const classOfId = new Uint8Array(256);
  objects.forEach(({ id }, object) => (classOfId[id] = classes.ofObject[object] + 1));
  // In the label map a colon ends a name, a leading # makes a comment, and the background is not imported.
  const names = lineNames(
    classes.names.map((name) => name.replace(/^[\p{Cc}\s]*#|:/gu, '_')),
    ['background'],
  );
  const labels = ['background', ...names].map((name, index) => `${name}:${VOC_PALETTE[index].join(',')}::`);
  await zip.add('labelmap.txt', Buffer.from(lines(['# label:color_rgb:parts:actions', ...labels])));
  await zip.add('ImageSets/Segmentation/default.txt', Buffer.from(lines(clip.stems)));

  return {
    async append({ stem, maps }) {
      const ids = new Uint8Array(maps.ids.length);
      for (let i = 0; i < ids.length; i++) ids[i] = classOfId[maps.ids[i]];
      await zip.add(`SegmentationClass/${stem}.png`, await encodePng(indexedMask({ ...maps, ids })));
      await zip.add(`SegmentationObject/${stem}.png`, await encodePng(indexedMask(maps)));
    },
    finish: zip.end,
  };
};
