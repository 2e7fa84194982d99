import { zeros } from './arena';
import { at, clamp, get, get4, lerp4, mulAdd, put, put4 } from './lanes';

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

/** The common case of one channel and two taps, without the inner loop. */
function interpolate(line: usize, columns: usize, weights: usize, target: usize, width: i32): void {
  for (let x = 0; x < width; x++) {
    const left = get(line, load<i32>(at(columns, 2 * x)));
    put(target, x, left + (get(line, load<i32>(at(columns, 2 * x + 1))) - left) * get(weights, 2 * x + 1));
  }
}

/** `shape` is: source width, height, channels; target width, height; then x, y, stepX, stepY of the target. */
function resample<T>(source: usize, target: usize, shape: usize): void {
  const sourceWidth = i32(get(shape, 0));
  const channels = i32(get(shape, 2));
  const width = i32(get(shape, 3));
  const height = i32(get(shape, 4));
  const tapsX = i32(ceil(max<f32>(1, get(shape, 7)) * 2));
  const tapsY = i32(ceil(max<f32>(1, get(shape, 8)) * 2));
  const columns = zeros(width * tapsX);
  const columnWeights = zeros(width * tapsX);
  const rows = zeros(height * tapsY);
  const rowWeights = zeros(height * tapsY);
  fillTaps(columns, columnWeights, tapsX, width, get(shape, 5), get(shape, 7), sourceWidth);
  fillTaps(rows, rowWeights, tapsY, height, get(shape, 6), get(shape, 8), i32(get(shape, 1)));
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

export function resampleBytes(source: usize, target: usize, shape: usize): void {
  resample<u8>(source, target, shape);
}

export function resampleWords(source: usize, target: usize, shape: usize): void {
  resample<u16>(source, target, shape);
}

export function resampleFloats(source: usize, target: usize, shape: usize): void {
  resample<f32>(source, target, shape);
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
