import { allocate, zeros } from './arena';
import { at, clamp, get, get4, lerp4, mulAdd, put, put4 } from './lanes';

/** A step that is whole but for rounding takes no further tap. */
const ROUNDING: f32 = 0.001;

// @inline
function widen<T>(address: usize): v128 {
  if (sizeof<T>() == 4) return v128.load(address);
  const words = sizeof<T>() == 2 ? v128.load64_zero(address) : v128.load8x8_u(address);
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(words));
}

/** For each of `count` outputs, the source indices and weights of a tent as wide as the step, or as a pixel. */
function fillTaps(
  indices: usize,
  weights: usize,
  taps: i32,
  count: i32,
  start: f32,
  step: f32,
  size: i32,
): void {
  const radius = max<f32>(1, step);
  for (let i = 0; i < count; i++) {
    const centre = start + (f32(i) + 0.5) * step - 0.5;
    const first = i32(floor(centre - radius)) + 1;
    let sum: f32 = 0;
    for (let k = 0; k < taps; k++) sum += max<f32>(0, radius - abs(f32(first + k) - centre));
    for (let k = 0; k < taps; k++) {
      store<i32>(at(indices, i * taps + k), clamp(first + k, 0, size - 1));
      put(weights, i * taps + k, max<f32>(0, radius - abs(f32(first + k) - centre)) / sum);
    }
  }
}

/** The values that every second index names, from the `k`th. */
// @inline
function fourAt(line: usize, indices: usize, k: i32): v128 {
  let values = v128.load32_zero(at(line, load<i32>(at(indices, k))));
  values = v128.load32_lane(at(line, load<i32>(at(indices, k + 2))), values, 1);
  values = v128.load32_lane(at(line, load<i32>(at(indices, k + 4))), values, 2);
  return v128.load32_lane(at(line, load<i32>(at(indices, k + 6))), values, 3);
}

/** The common case of one channel and two taps, without the inner loop. */
function interpolate(line: usize, columns: usize, weights: usize, target: usize, width: i32): void {
  for (let x = 0; x < width; x += 4) {
    const shares = v128.shuffle<f32>(get4(weights, 2 * x), get4(weights, 2 * x + 4), 1, 3, 5, 7);
    put4(target, x, lerp4(fourAt(line, columns, 2 * x), fourAt(line, columns, 2 * x + 1), shares));
  }
}

/** Magnifies one channel: along the rows first, since the source has fewer of them. */
function magnify(
  source: usize,
  sourceWidth: i32,
  columns: usize,
  columnWeights: usize,
  rows: usize,
  rowWeights: usize,
  target: usize,
  width: i32,
  height: i32,
): void {
  const first = load<i32>(rows);
  const count = load<i32>(at(rows, 2 * height - 1)) - first + 1;
  const lines = allocate(usize(count * width) << 2);
  for (let y = 0; y < count; y++)
    interpolate(at(source, (first + y) * sourceWidth), columns, columnWeights, at(lines, y * width), width);
  for (let y = 0; y < height; y++) {
    const above = at(lines, (load<i32>(at(rows, 2 * y)) - first) * width);
    const below = at(lines, (load<i32>(at(rows, 2 * y + 1)) - first) * width);
    const share = f32x4.splat(get(rowWeights, 2 * y + 1));
    for (let x = 0; x < width; x += 4)
      put4(target, y * width + x, lerp4(get4(above, x), get4(below, x), share));
  }
}

/** The target's cells start at (`left`, `top`), and are `stepX` by `stepY`, all in the source's. */
function resample<T>(
  source: usize,
  sourceWidth: i32,
  sourceHeight: i32,
  channels: i32,
  target: usize,
  width: i32,
  height: i32,
  left: f32,
  top: f32,
  stepX: f32,
  stepY: f32,
): void {
  const tapsX = i32(ceil(max<f32>(1, stepX) * 2 - ROUNDING));
  const tapsY = i32(ceil(max<f32>(1, stepY) * 2 - ROUNDING));
  const columns = zeros(width * tapsX);
  const columnWeights = zeros(width * tapsX);
  const rows = zeros(height * tapsY);
  const rowWeights = zeros(height * tapsY);
  fillTaps(columns, columnWeights, tapsX, width, left, stepX, sourceWidth);
  fillTaps(rows, rowWeights, tapsY, height, top, stepY, sourceHeight);
  if (sizeof<T>() == 4 && channels == 1 && tapsX == 2 && tapsY == 2)
    return magnify(source, sourceWidth, columns, columnWeights, rows, rowWeights, target, width, height);
  const first = load<i32>(columns) * channels;
  const end = (load<i32>(at(columns, width * tapsX - 1)) + 1) * channels;
  const line = zeros(sourceWidth * channels);
  for (let y = 0; y < height; y++) {
    memory.fill(at(line, first), 0, usize(end - first) << 2);
    for (let k = y * tapsY; k < (y + 1) * tapsY; k++) {
      const row = source + usize(load<i32>(at(rows, k)) * sourceWidth * channels) * sizeof<T>();
      const weight = f32x4.splat(get(rowWeights, k));
      for (let i = first; i < end; i += 4) {
        put4(line, i, mulAdd(widen<T>(row + usize(i) * sizeof<T>()), weight, get4(line, i)));
      }
    }
    if (channels == 1 && tapsX == 2) {
      interpolate(line, columns, columnWeights, at(target, y * width), width);
      continue;
    }
    for (let x = 0; x < width; x++) {
      // A pixel's channels lie side by side, so one vector carries them all.
      let sum = f32x4.splat(0);
      for (let k = x * tapsX; k < (x + 1) * tapsX; k++) {
        sum = mulAdd(
          get4(line, load<i32>(at(columns, k)) * channels),
          f32x4.splat(get(columnWeights, k)),
          sum,
        );
      }
      put(target, y * width + x, f32x4.extract_lane(sum, 0));
      if (channels == 3) {
        put(target, (height + y) * width + x, f32x4.extract_lane(sum, 1));
        put(target, (2 * height + y) * width + x, f32x4.extract_lane(sum, 2));
      }
    }
  }
}

/** Resamples an array whose numbers have 1, 2 or 4 bytes: integers, or else floats. */
export function resampleRaster(
  source: usize,
  bytes: i32,
  sourceWidth: i32,
  sourceHeight: i32,
  channels: i32,
  target: usize,
  width: i32,
  height: i32,
  left: f32,
  top: f32,
  stepX: f32,
  stepY: f32,
): void {
  if (bytes == 1)
    resample<u8>(source, sourceWidth, sourceHeight, channels, target, width, height, left, top, stepX, stepY);
  else if (bytes == 2)
    resample<u16>(
      source,
      sourceWidth,
      sourceHeight,
      channels,
      target,
      width,
      height,
      left,
      top,
      stepX,
      stepY,
    );
  else
    resample<f32>(
      source,
      sourceWidth,
      sourceHeight,
      channels,
      target,
      width,
      height,
      left,
      top,
      stepX,
      stepY,
    );
}

// @inline
function pairAt(source: usize, first: i32, second: i32): v128 {
  return v128.load64_lane(at(source, second), v128.load64_zero(at(source, first)), 1);
}

/** Four values, each between the one at an index and the next. */
// @inline
function between(source: usize, indices: v128, shares: v128): v128 {
  const low = pairAt(source, i32x4.extract_lane(indices, 0), i32x4.extract_lane(indices, 1));
  const high = pairAt(source, i32x4.extract_lane(indices, 2), i32x4.extract_lane(indices, 3));
  return lerp4(v128.shuffle<f32>(low, high, 0, 2, 4, 6), v128.shuffle<f32>(low, high, 1, 3, 5, 7), shares);
}

/** target(x, y) = source(x + u, y + v), bilinear, with the border repeated. */
export function warp(source: usize, u: usize, v: usize, target: usize, width: i32, height: i32): void {
  const zero = f32x4.splat(0);
  const right = f32x4.splat(f32(width - 1));
  const bottom = f32x4.splat(f32(height - 1));
  const stride = f32x4.splat(f32(width));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += 4) {
      const i = y * width + x;
      const across = f32x4.add(f32x4.splat(f32(x)), f32x4(0, 1, 2, 3));
      const px = f32x4.pmin(right, f32x4.pmax(zero, f32x4.add(across, get4(u, i))));
      const py = f32x4.pmin(bottom, f32x4.pmax(zero, f32x4.add(f32x4.splat(f32(y)), get4(v, i))));
      const left = f32x4.floor(px);
      const top = f32x4.floor(py);
      const share = f32x4.sub(px, left);
      const upper = between(source, i32x4.trunc_sat_f32x4_s(mulAdd(top, stride, left)), share);
      const lower = between(source, i32x4.trunc_sat_f32x4_s(mulAdd(f32x4.ceil(py), stride, left)), share);
      put4(target, i, lerp4(upper, lower, f32x4.sub(py, top)));
    }
  }
}
