import { at, between, get4, lerp4, mulAdd, put4 } from './lanes';

/** target(x, y) = source(x + u, y + v), bilinear, with the border repeated, for so many planes in a row. */
export function warp(
  source: usize,
  u: usize,
  v: usize,
  target: usize,
  width: i32,
  height: i32,
  planes: i32,
): void {
  const count = width * height;
  const zero = f32x4.splat(0);
  const right = f32x4.splat(f32(width - 1));
  const bottom = f32x4.splat(f32(height - 1));
  const stride = f32x4.splat(f32(width));
  const lanes = f32x4(0, 1, 2, 3);
  // A row that 4 does not divide runs on into the next, and so the last one into the next plane.
  const together = width & 3 ? 1 : planes;
  for (let first = 0; first < planes; first += together) {
    for (let y = 0; y < height; y++) {
      const down = f32x4.splat(f32(y));
      let across = lanes;
      for (let i = y * width; i < (y + 1) * width; i += 4) {
        const px = f32x4.pmin(right, f32x4.pmax(zero, f32x4.add(across, get4(u, i))));
        const py = f32x4.pmin(bottom, f32x4.pmax(zero, f32x4.add(down, get4(v, i))));
        across = f32x4.add(across, f32x4.splat(4));
        const left = f32x4.floor(px);
        const top = f32x4.floor(py);
        const shareX = f32x4.sub(px, left);
        const shareY = f32x4.sub(py, top);
        const corners = mulAdd(top, stride, left);
        const corner = f32x4.extract_lane(corners, 0);
        // Flow is smooth, so four cells mostly come from four in a row, which load at once.
        const inRow = i32x4.all_true(f32x4.eq(corners, f32x4.add(f32x4.splat(corner), lanes)));
        if (inRow && i32(corner) + width + 4 < count) {
          for (let k = first * count; k < (first + together) * count; k += count) {
            const start = at(source, k + i32(corner));
            const upper = lerp4(get4(start, 0), get4(start, 1), shareX);
            const lower = lerp4(get4(start, width), get4(start, width + 1), shareX);
            put4(target, k + i, lerp4(upper, lower, shareY));
          }
          continue;
        }
        const above = i32x4.trunc_sat_f32x4_s(corners);
        const below = i32x4.trunc_sat_f32x4_s(mulAdd(f32x4.ceil(py), stride, left));
        for (let k = first * count; k < (first + together) * count; k += count) {
          const upper = between(at(source, k), above, shareX);
          put4(target, k + i, lerp4(upper, between(at(source, k), below, shareX), shareY));
        }
      }
    }
  }
}
