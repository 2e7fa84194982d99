// A set for ImageJ's ROI Manager: a zip with the outline of each object on each frame, along the edges of its pixels.
import type { Box } from '../../geometry';
import { contoursOf } from '../../marks/contours';
import { maskOf } from '../../matte/patch';
import {
  PATH_STEPS,
  ROI_FIELDS,
  ROI_MAGIC,
  ROI_SECOND_FIELDS,
  ROI_TYPES,
  roiName,
} from '../../media/annotations/roi';
import { openZip } from '../encoders/zip';
import type { OpenWriter } from '../writer';

const VERSION = 227;
const MOST_CORNERS = 32_767;

/** Each loop lists its corners as x, y, x, y... One loop is a traced ROI, and several are a composite one. */
function encodeRoi(
  loops: readonly number[][],
  box: Box,
  name: string,
  position: number,
  colour: string,
): Buffer {
  const [loop] = loops;
  const isComposite = loops.length > 1 || loop.length > 2 * MOST_CORNERS;
  const path = (isComposite ? loops : []).flatMap((own) => [
    ...own.flatMap((value, i) => (i % 2 ? value : [i ? PATH_STEPS.line : PATH_STEPS.move, value])),
    PATH_STEPS.close,
  ]);
  const second = ROI_FIELDS.outline + (isComposite ? 4 * path.length : 2 * loop.length);
  const nameStart = second + ROI_SECOND_FIELDS.end;
  const bytes = Buffer.alloc(nameStart + 2 * name.length);
  bytes.write(ROI_MAGIC);
  bytes.writeUInt16BE(VERSION, ROI_FIELDS.version);
  bytes[ROI_FIELDS.type] = isComposite ? ROI_TYPES.rectangle : ROI_TYPES.traced;
  [box.y, box.x, box.y + box.height, box.x + box.width].forEach((side, i) =>
    bytes.writeUInt16BE(side, ROI_FIELDS.top + 2 * i),
  );
  bytes.writeInt32BE(path.length, ROI_FIELDS.pathLength);
  bytes.write(`ff${colour.slice(1)}`, ROI_FIELDS.colour, 'hex');
  // With a frame in the second header, ImageJ would forget this, which serves plain stacks too.
  bytes.writeInt32BE(position, ROI_FIELDS.position);
  bytes.writeInt32BE(second, ROI_FIELDS.second);
  path.forEach((value, i) => bytes.writeFloatBE(value, ROI_FIELDS.outline + 4 * i));
  if (!isComposite) {
    bytes.writeUInt16BE(loop.length / 2, ROI_FIELDS.count);
    // All columns, and then all rows, from the corner of the bounds.
    loop.forEach((value, i) =>
      bytes.writeUInt16BE(
        value - (i % 2 ? box.y : box.x),
        ROI_FIELDS.outline + (i % 2 ? loop.length + i - 1 : i),
      ),
    );
  }
  bytes.writeInt32BE(nameStart, second + ROI_SECOND_FIELDS.nameStart);
  bytes.writeInt32BE(name.length, second + ROI_SECOND_FIELDS.nameLength);
  Buffer.from(name, 'utf16le').swap16().copy(bytes, nameStart);
  return bytes;
}

export const openRois: OpenWriter = async (setup) => {
  const zip = openZip(setup);
  return {
    async append({ index, maps }) {
      // Planes count from 1 in the whole source, which is what ImageJ has open.
      const position = (setup.clip.firstFrame ?? 0) + index + 1;
      for (const [object, { id, bounds }] of maps.measurements.entries()) {
        if (!bounds) continue;
        const [loops, name] = [
          contoursOf(maskOf(maps, id, bounds).data, bounds).get(1)!,
          roiName(position, id),
        ];
        await zip.add(`${name}.roi`, encodeRoi(loops, bounds, name, position, setup.objects[object].color));
      }
    },
    finish: zip.end,
  };
};
