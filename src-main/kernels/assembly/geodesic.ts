// Geodesic distance by raster sweeps (Toivanen, 1996).
import { zeros } from './arena';
import { at, get, get4, mulAdd, put, put4 } from './lanes';

const FAR: f32 = 1e9;

/** The cost of the step from each cell to its neighbour at (dx, dy); too much where that leaves the row. */
function stepCosts(planes: usize, depth: i32, width: i32, height: i32, dx: i32, dy: i32, base: f32): usize {
  const count = width * height;
  const offset = dy * width + dx;
  const costs = zeros(count, width + 8);
  const length = f32x4.splat(base * sqrt(f32(dx * dx + dy * dy)));
  for (let i = 0; i < count - offset; i += 4) {
    let squares = f32x4.splat(0);
    for (let c = 0; c < depth; c++) {
      const gap = f32x4.sub(get4(planes, c * count + i + offset), get4(planes, c * count + i));
      squares = mulAdd(gap, gap, squares);
    }
    put4(costs, i, f32x4.add(f32x4.sqrt(squares), length));
  }
  if (dx != 0) for (let y = 0; y < height; y++) put(costs, y * width + (dx > 0 ? width - 1 : 0), FAR);
  return costs;
}

/** The cost of reaching four cells from their neighbours `offset` away, which may be negative. */
// @inline
function through(distance: usize, costs: usize, i: i32, offset: i32): v128 {
  return f32x4.add(get4(distance, i + offset), get4(costs, i + min(offset, 0)));
}

export function geodesic(
  seeds: usize,
  planes: usize,
  depth: i32,
  result: usize,
  width: i32,
  height: i32,
  base: f32,
  rounds: i32,
): void {
  const count = width * height;
  const east = stepCosts(planes, depth, width, height, 1, 0, base);
  const south = stepCosts(planes, depth, width, height, 0, 1, base);
  const southEast = stepCosts(planes, depth, width, height, 1, 1, base);
  const southWest = stepCosts(planes, depth, width, height, -1, 1, base);
  const margin = width + 8;
  const distance = zeros(count, margin);
  const line = zeros(width);
  for (let i = -margin; i < count + margin; i++) put(distance, i, FAR);
  for (let i = 0; i < count; i++) if (load<u8>(seeds + usize(i))) put(distance, i, 0);
  for (let sweep = 0; sweep < 2 * rounds; sweep++) {
    const back = sweep & 1 ? 1 : -1;
    for (let k = 0; k < height; k++) {
      const row = (back < 0 ? k : height - 1 - k) * width;
      for (let i = row; i < row + width; i += 4) {
        const straight = f32x4.pmin(get4(distance, i), through(distance, south, i, back * width));
        const first = through(distance, southEast, i, back * (width + 1));
        const second = through(distance, southWest, i, back * (width - 1));
        put4(line, i - row, f32x4.pmin(straight, f32x4.pmin(first, second)));
      }
      const costs = at(east, row + min(back, 0));
      let reached = f32x4.splat(FAR);
      for (let x = back < 0 ? 0 : width - 1; x >= 0 && x < width; x -= back) {
        reached = f32x4.pmin(f32x4.add(reached, f32x4.splat(get(costs, x))), f32x4.splat(get(line, x)));
        put(distance, row + x, f32x4.extract_lane(reached, 0));
      }
    }
  }
  memory.copy(result, distance, usize(count) << 2);
}
