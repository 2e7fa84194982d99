import type { Clip, ColourSpace, Frame } from '../media/clip';
import { toSrgb } from '../media/colour/to-srgb';
import { toFrame } from '../media/to-frame';

export interface Picture extends Frame {
  /** Where its values are not sRGB, so that a file of them needs a tag. */
  readonly colourSpace?: ColourSpace;
}

/**
 * A frame in its source's own values, without the stretch that makes a dark deep clip visible. Film's light is
 * given as sRGB. Other floats and a microscope's mixed channels have no white of their own, and stay as shown.
 */
export async function asShot(clip: Clip, index: number, shown: Frame): Promise<Picture> {
  if (shown.data instanceof Uint8Array || !clip.readSamples) return shown;
  const samples = await clip.readSamples(index);
  const { width, height, channels, data, white, channelNames, colourSpace } = samples;
  if (!(channels === 1 || (channels === 3 && !channelNames))) return shown;
  const upTo = (top: number): { black: number; white: number }[] => Array(3).fill({ black: 0, white: top });
  if (colourSpace && 'transfer' in colourSpace && ['linear', 'cineon'].includes(colourSpace.transfer))
    return toFrame(await toSrgb(samples), channels, upTo(1));
  if (!(data instanceof Uint8Array || data instanceof Uint16Array)) return shown;
  if (data instanceof Uint16Array && white === 65535) return { width, height, channels, data, colourSpace };
  return { ...(await toFrame(samples, channels, upTo(white))), colourSpace };
}
