import { copyWithMargin, zeros } from './arena';
import { at, clamp, get, get4, mulAdd, put, put4 } from './lanes';

/** The mean over a square of side 2 radius + 1, with the border repeated. */
export function boxBlur(source: usize, target: usize, width: i32, height: i32, radius: i32): void {
  const sums = zeros(width, radius + 4);
  const side = 2 * radius + 1;
  const scale = f32x4.splat(1 / f32(side * side));
  for (let y = -radius - 1; y < radius; y++) {
    const row = at(source, clamp(y, 0, height - 1) * width);
    for (let x = 0; x < width; x += 4) put4(sums, x, f32x4.add(get4(sums, x), get4(row, x)));
  }
  for (let y = 0; y < height; y++) {
    const entering = at(source, min(y + radius, height - 1) * width);
    const leaving = at(source, max(y - radius - 1, 0) * width);
    for (let x = 0; x < width; x += 4) {
      put4(sums, x, f32x4.add(get4(sums, x), f32x4.sub(get4(entering, x), get4(leaving, x))));
    }
    for (let k = 1; k <= radius; k++) {
      put(sums, -k, get(sums, 0));
      put(sums, width - 1 + k, get(sums, width - 1));
    }
    for (let x = 0; x < width; x += 4) {
      let sum = get4(sums, x - radius);
      for (let k = 1 - radius; k <= radius; k++) sum = f32x4.add(sum, get4(sums, x + k));
      put4(target, y * width + x, f32x4.mul(sum, scale));
    }
  }
}

/** Central differences along rows and along columns; 0 where a neighbour is missing. */
export function gradients(source: usize, alongX: usize, alongY: usize, width: i32, height: i32): void {
  const count = width * height;
  const padded = copyWithMargin(source, count, width + 4);
  const half = f32x4.splat(0.5);
  for (let i = 0; i < count; i += 4) {
    put4(alongX, i, f32x4.mul(half, f32x4.sub(get4(padded, i + 1), get4(padded, i - 1))));
    put4(alongY, i, f32x4.mul(half, f32x4.sub(get4(padded, i + width), get4(padded, i - width))));
  }
  for (let y = 0; y < height; y++) {
    put(alongX, y * width, 0);
    put(alongX, y * width + width - 1, 0);
  }
  memory.fill(alongY, 0, usize(width) << 2);
  memory.fill(at(alongY, count - width), 0, usize(width) << 2);
}

/** Bytes nearest to gain * source + offset. */
export function quantize(source: usize, target: usize, count: i32, gain: f32, offset: f32): void {
  for (let i = 0; i < count; i += 4) {
    const scaled = mulAdd(get4(source, i), f32x4.splat(gain), f32x4.splat(offset + 0.5));
    const integers = i32x4.trunc_sat_f32x4_s(scaled);
    const words = i16x8.narrow_i32x4_s(integers, integers);
    v128.store32_lane(target + usize(i), i8x16.narrow_i16x8_u(words, words), 0);
  }
}
