import { createReadStream } from 'node:fs';
import { appendFile, writeFile } from 'node:fs/promises';
import {
  boxOf,
  classesOf,
  COCO_CLOSING,
  cocoOpening,
  imageNames,
  json,
  ownName,
  videoName,
} from '../dataset';
import { plainRle } from '../encoders/rle';
import type { OpenWriter } from '../writer';

export const openYoutubeVis: OpenWriter = async ({ path, clip, objects }) => {
  const { width, height } = clip;
  const length = clip.stems.length;
  const classes = classesOf(objects);
  // The file goes object by object and the export frame by frame, so the masks wait on disk.
  const tracks = objects.map(({ id }, object) => ({
    spool: `${path}.${id}`,
    fields: {
      id,
      ...ownName(objects[object]),
      video_id: 1,
      category_id: classes.ofObject[object] + 1,
      width,
      height,
      length,
      iscrowd: 0,
      areas: [] as (number | null)[],
      bboxes: [] as (number[] | null)[],
    },
  }));
  return {
    async append({ index, maps }) {
      for (const [object, { spool, fields }] of tracks.entries()) {
        const { id, area, bounds } = maps.measurements[object];
        fields.areas.push(bounds && area);
        fields.bboxes.push(bounds && boxOf(bounds));
        await appendFile(spool, `${index > 0 ? ',' : ''}\n${json(bounds && plainRle(maps, { id, bounds }))}`);
      }
    },
    async finish() {
      // TrackEval takes the video's name from its frames' folder.
      const names = imageNames(clip).map((name) => `${videoName(clip)}/${name}`);
      const videos = [{ id: 1, width, height, length, file_names: names }];
      await writeFile(path, cocoOpening(classes, { videos }));
      const seen = tracks.filter(({ fields }) => fields.areas.some(Boolean));
      for (const [i, { spool, fields }] of seen.entries()) {
        await appendFile(path, `${i > 0 ? ',' : ''}\n${json(fields).slice(0, -1)},"segmentations":[`);
        for await (const part of createReadStream(spool)) await appendFile(path, part);
        await appendFile(path, ']}');
      }
      await appendFile(path, COCO_CLOSING);
    },
  };
};
