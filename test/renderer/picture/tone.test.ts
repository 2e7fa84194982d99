import { expect, test } from 'vitest';
import { INTERVAL_SCALES, pixelOf } from '../../../src-renderer/picture/colours';
import { autoTone, colourAt, develop, NEUTRAL } from '../../../src-renderer/picture/tone';

const frameOf = (data, channels = 1) => ({ width: data.length / channels, height: 1, channels, data });
const bytesOf = (pixels) => [...new Uint8Array(pixels.buffer)];

function shown(frame, tone) {
  const pixels = new Uint32Array(frame.width);
  develop(frame, tone, pixels);
  return bytesOf(pixels);
}
const greys = (frame, tone) => shown(frame, tone).filter((_, i) => i % 4 === 0);

test('the neutral tone leaves every value as it is, at either depth', () => {
  const all = Uint8Array.from({ length: 256 }, (_, value) => value);
  expect(greys(frameOf(all), NEUTRAL)).toEqual([...all]);
  expect(greys(frameOf(Uint16Array.from(all, (value) => value * 257)), NEUTRAL)).toEqual([...all]);
  expect(shown(frameOf(Uint8Array.of(1, 2, 3), 3), NEUTRAL)).toEqual([1, 2, 3, 255]);
});

test('Auto spreads a dim 16-bit frame over all greys, despite a hot pixel', () => {
  const data = Uint16Array.from({ length: 2048 }, (_, i) => 300 + (i % 256));
  data[2000] = 65535;
  const spread = greys(frameOf(data), autoTone(frameOf(data))).slice(0, 256);
  expect(spread).toEqual(Array.from({ length: 256 }, (_, value) => value));
});

test('Auto leaves a blank frame alone', () => {
  expect(autoTone(frameOf(new Uint8Array(9)))).toEqual(NEUTRAL);
});

test('a picked colour is that of the pixel, in grey and deep frames too', () => {
  expect(colourAt(frameOf(Uint8Array.of(0, 0, 0, 255, 8, 0), 3), { x: 1.9, y: 0.2 })).toBe('#ff0800');
  expect(colourAt(frameOf(Uint16Array.of(0x8080)), { x: 0, y: 0 })).toBe('#808080');
  expect(colourAt(frameOf(Uint8Array.of(0)), { x: -0.1, y: 0 })).toBeNull();
});

test("colours become canvas pixels, and the paper's scale runs from red to white", () => {
  expect(bytesOf(Uint32Array.of(pixelOf('#fa0b0c')))).toEqual([250, 11, 12, 255]);
  const { pixels } = INTERVAL_SCALES.paper;
  expect([pixels[0], pixels[255]]).toEqual([pixelOf('#ff0000'), pixelOf('#ffffff')]);
});
