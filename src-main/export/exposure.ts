import type { Clip, Frame } from '../media/clip';

/**
 * A frame at its source's own exposure, without the stretch that makes a dark deep clip visible. Floats and
 * a microscope's mixed channels have no white of their own, and stay as they are shown.
 */
export async function asShot(clip: Clip, index: number, shown: Frame): Promise<Frame> {
  if (shown.data instanceof Uint8Array || !clip.readSamples) return shown;
  const { width, height, channels, data, white, channelNames } = await clip.readSamples(index);
  const whole = data instanceof Uint8Array || data instanceof Uint16Array;
  if (!whole || !(channels === 1 || (channels === 3 && !channelNames))) return shown;
  if (data instanceof Uint16Array && white === 65535) return { width, height, channels, data };
  return {
    width,
    height,
    channels,
    data: Uint16Array.from(data, (value) => Math.round((65535 * value) / white)),
  };
}
