import { appendFile, writeFile } from 'node:fs/promises';
import { boxOf, classesOf, COCO_CLOSING, cocoOpening, imageNames, json, ownName } from '../dataset';
import { encodeRle } from '../encoders/rle';
import type { OpenWriter } from '../writer';

export const openCoco: OpenWriter = async ({ path, clip, objects }) => {
  const { width, height } = clip;
  const classes = classesOf(objects);
  const images = imageNames(clip).map((name, index) => ({ id: index + 1, file_name: name, width, height }));
  await writeFile(path, cocoOpening(classes, { images }));
  let count = 0;
  return {
    async append({ index, maps }) {
      let text = '';
      for (const [object, measurement] of maps.measurements.entries()) {
        if (!measurement.bounds) continue;
        text += count++ > 0 ? ',\n' : '\n';
        text += json({
          // From 1, since COCO's evaluation takes the id 0 for "no match".
          id: count,
          image_id: index + 1,
          category_id: classes.ofObject[object] + 1,
          track_id: measurement.id,
          ...ownName(objects[object]),
          segmentation: encodeRle(maps, measurement),
          area: measurement.area,
          bbox: boxOf(measurement.bounds),
          iscrowd: 0,
        });
      }
      await appendFile(path, text);
    },
    finish: () => appendFile(path, COCO_CLOSING),
  };
};
