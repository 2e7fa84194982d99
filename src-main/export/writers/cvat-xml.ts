// "CVAT for video 1.1". CVAT has no tracks of brush masks, so each object is a track of polygons.
import { createReadStream } from 'node:fs';
import { appendFile, writeFile } from 'node:fs/promises';
import { classesOf, lineNames, lines, videoName } from '../dataset';
import { outline } from '../encoders/polygon';
import { binaryMask } from '../pictures';
import type { OpenWriter } from '../writer';

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');

export const openCvatXml: OpenWriter = async ({ path, clip, objects }) => {
  const { width, height, stems, firstFrame = 0 } = clip;
  const classes = classesOf(objects);
  const labels = lineNames(classes.names).map(escaped);
  // A track's shapes stand together, so they wait in a file for each.
  const spool = (id: number): string => `${path}.${id}`;
  const seen = new Set<number>();
  const latest = new Map<number, string>();
  const shape = (index: number, points: string, outside: 0 | 1): string =>
    `    <polygon frame="${firstFrame + index}" keyframe="1" outside="${outside}" occluded="0" points="${points}" z_order="0"/>\n`;
  return {
    async append({ index, maps }) {
      for (const [object, { id }] of objects.entries()) {
        const { data, box } = binaryMask(maps, object);
        if (data.length > 0) {
          latest.set(id, outline(data, box).join(';'));
          seen.add(id);
        }
        // CVAT carries a shape on until one says that the object is outside.
        if (latest.has(id))
          await appendFile(spool(id), shape(index, latest.get(id)!, data.length > 0 ? 0 : 1));
        if (data.length === 0) latest.delete(id);
      }
    },
    async finish() {
      const opening = [
        '<?xml version="1.0" encoding="utf-8"?>',
        '<annotations>',
        '  <version>1.1</version>',
        '  <meta>',
        '    <task>',
        `      <name>${escaped(videoName(clip))}</name>`,
        `      <size>${stems.length}</size>`,
        '      <mode>interpolation</mode>',
        `      <start_frame>${firstFrame}</start_frame>`,
        `      <stop_frame>${firstFrame + stems.length - 1}</stop_frame>`,
        '      <labels>',
        ...labels.map((name) => `        <label><name>${name}</name><type>any</type><attributes/></label>`),
        '      </labels>',
        `      <original_size><width>${width}</width><height>${height}</height></original_size>`,
        '    </task>',
        '    <generator>Eigenmask</generator>',
        '  </meta>',
      ];
      async function* parts(): AsyncGenerator<string | Buffer> {
        yield lines(opening);
        // CVAT fails on a track without shapes.
        for (const [object, { id }] of objects.entries()) {
          if (!seen.has(id)) continue;
          yield `  <track id="${id}" label="${labels[classes.ofObject[object]]}" source="auto">\n`;
          yield* createReadStream(spool(id));
          yield '  </track>\n';
        }
        yield '</annotations>\n';
      }
      await writeFile(path, parts());
    },
  };
};
