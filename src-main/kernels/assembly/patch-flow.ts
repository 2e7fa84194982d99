// One level of dense inverse search (Kroeger et al., 2016): align small patches, then average them.
import { zeros } from './arena';
import { gradients } from './filters';
import { at, clamp, get, get4, lerp4, mulAdd, put, put4, total } from './lanes';

const SIDE = 8;
const AREA: f32 = 64;
/** Pixels of repeated border around the second image, so that a patch may leave it. */
const BORDER = 12;
const DESCENT_STEPS = 4;
/** Added to the Hessian's diagonal, in squared grey levels: keeps flat patches where they are. */
const DAMPING: f32 = 8;
/** Pixels. A patch that descends further than this has lost its way. */
const LONGEST_STEP: f32 = 4;

let width = 0;
let height = 0;
let first: usize = 0;
let second: usize = 0;
let alongX: usize = 0;
let alongY: usize = 0;
/** The last patch compared: second image less first, and the mean of that. */
let difference: usize = 0;
let meanDifference: f32 = 0;

function withBorder(image: usize): usize {
  const stride = width + 2 * BORDER;
  const padded = zeros(stride * (height + 2 * BORDER));
  for (let y = -BORDER; y < height + BORDER; y++) {
    const source = at(image, clamp(y, 0, height - 1) * width);
    const row = at(padded, (y + BORDER) * stride + BORDER);
    memory.copy(row, source, usize(width) << 2);
    for (let k = 1; k <= BORDER; k++) {
      put(row, -k, get(source, 0));
      put(row, width - 1 + k, get(source, width - 1));
    }
  }
  return padded;
}

/** The mean-free squared error of the patch at (x, y) under the shift (u, v). */
function compare(x: i32, y: i32, u: f32, v: f32): f32 {
  const stride = width + 2 * BORDER;
  const px = clamp<f32>(f32(x + BORDER) + u, 0, f32(stride - SIDE - 2));
  const py = clamp<f32>(f32(y + BORDER) + v, 0, f32(height + 2 * BORDER - SIDE - 2));
  const shareX = f32x4.splat(px - floor(px));
  const shareY = f32x4.splat(py - floor(py));
  let sum = f32x4.splat(0);
  let squares = sum;
  for (let half = 0; half < SIDE; half += 4) {
    let row = at(second, i32(py) * stride + i32(px) + half);
    let above = lerp4(get4(row, 0), get4(row, 1), shareX);
    for (let k = 0; k < SIDE; k++) {
      row = at(row, stride);
      const below = lerp4(get4(row, 0), get4(row, 1), shareX);
      const gap = f32x4.sub(lerp4(above, below, shareY), get4(first, (y + k) * width + x + half));
      put4(difference, k * SIDE + half, gap);
      sum = f32x4.add(sum, gap);
      squares = mulAdd(gap, gap, squares);
      above = below;
    }
  }
  meanDifference = total(sum) / AREA;
  return total(squares) - AREA * meanDifference * meanDifference;
}

/** The covariance, times the area, of two patches with the given row strides. */
function covariance(a: usize, strideA: i32, b: usize, strideB: i32): f32 {
  let sumA = f32x4.splat(0);
  let sumB = sumA;
  let products = sumA;
  for (let k = 0; k < SIDE; k++) {
    const a0 = get4(a, k * strideA);
    const a1 = get4(a, k * strideA + 4);
    const b0 = get4(b, k * strideB);
    const b1 = get4(b, k * strideB + 4);
    sumA = f32x4.add(sumA, f32x4.add(a0, a1));
    sumB = f32x4.add(sumB, f32x4.add(b0, b1));
    products = f32x4.add(products, mulAdd(a0, b0, f32x4.mul(a1, b1)));
  }
  return total(products) - (total(sumA) * total(sumB)) / AREA;
}

/** Improves `shift` (u, v) for the patch at (x, y): the better of two neighbours' shifts, then Gauss-Newton. */
function align(x: i32, y: i32, shift: usize, neighbourA: usize, neighbourB: usize): void {
  let u = get(shift, 0);
  let v = get(shift, 1);
  let best = compare(x, y, u, v);
  let current = true;
  for (let k = 0; k < 2; k++) {
    const other = k ? neighbourA : neighbourB;
    if (abs(get(other, 0) - u) + abs(get(other, 1) - v) < 0.25) continue;
    const error = compare(x, y, get(other, 0), get(other, 1));
    current = error < best;
    if (!current) continue;
    best = error;
    u = get(other, 0);
    v = get(other, 1);
  }
  if (!current) compare(x, y, u, v);
  const gx = at(alongX, y * width + x);
  const gy = at(alongY, y * width + x);
  const xx = covariance(gx, width, gx, width) + DAMPING;
  const yy = covariance(gy, width, gy, width) + DAMPING;
  const xy = covariance(gx, width, gy, width);
  const determinant = xx * yy - xy * xy;
  for (let step = 0; step < DESCENT_STEPS; step++) {
    const bx = covariance(difference, SIDE, gx, width);
    const by = covariance(difference, SIDE, gy, width);
    const du = (yy * bx - xy * by) / determinant;
    const dv = (xx * by - xy * bx) / determinant;
    const length = abs(du) + abs(dv);
    if (!(length > 0.02 && length < LONGEST_STEP)) break;
    const error = compare(x, y, u - du, v - dv);
    if (error >= best) break;
    best = error;
    u -= du;
    v -= dv;
  }
  put(shift, 0, u);
  put(shift, 1, v);
}

/** Adds the patch's shift to its pixels, each weighted by how well that pixel matches under it. */
function spread(x: i32, y: i32, shift: usize, u: usize, v: usize, weights: usize): void {
  const error = compare(x, y, get(shift, 0), get(shift, 1));
  const floor = f32x4.splat(1 + max<f32>(0, error) / (4 * AREA));
  for (let k = 0; k < SIDE * SIDE; k += 4) {
    const i = (y + (k >> 3)) * width + x + (k & 7);
    const gap = get4(difference, k);
    const weight = f32x4.div(f32x4.splat(1), mulAdd(gap, gap, floor));
    put4(weights, i, f32x4.add(get4(weights, i), weight));
    put4(u, i, mulAdd(weight, f32x4.splat(get(shift, 0)), get4(u, i)));
    put4(v, i, mulAdd(weight, f32x4.splat(get(shift, 1)), get4(v, i)));
  }
}

/** Replaces the flow (u, v) from image a to image b, both at least 8 pixels a side, with a better one. */
export function matchPatches(a: usize, b: usize, u: usize, v: usize, w: i32, h: i32, spacing: i32): void {
  width = w;
  height = h;
  first = a;
  second = withBorder(b);
  alongX = zeros(w * h);
  alongY = zeros(w * h);
  difference = zeros(SIDE * SIDE);
  gradients(a, alongX, alongY, w, h);
  const columns = (w - SIDE + spacing - 1) / spacing + 1;
  const rows = (h - SIDE + spacing - 1) / spacing + 1;
  const count = columns * rows;
  const shifts = zeros(2 * count);
  const weights = zeros(w * h);
  // The passes: read the given flow, align forwards, align backwards, spread.
  for (let pass = 0; pass < 4; pass++) {
    const direction = pass == 2 ? -1 : 1;
    if (pass == 3) {
      memory.fill(u, 0, usize(w * h) << 2);
      memory.fill(v, 0, usize(w * h) << 2);
    }
    for (let k = 0; k < count; k++) {
      const patch = direction > 0 ? k : count - 1 - k;
      const row = patch / columns;
      const column = patch - row * columns;
      const x = min(column * spacing, w - SIDE);
      const y = min(row * spacing, h - SIDE);
      const shift = at(shifts, 2 * patch);
      if (pass == 0) {
        put(shift, 0, get(u, (y + SIDE / 2) * w + x + SIDE / 2));
        put(shift, 1, get(v, (y + SIDE / 2) * w + x + SIDE / 2));
      } else if (pass == 3) {
        spread(x, y, shift, u, v, weights);
      } else {
        const beside = row * columns + clamp(column - direction, 0, columns - 1);
        const above = clamp(row - direction, 0, rows - 1) * columns + column;
        align(x, y, shift, at(shifts, 2 * beside), at(shifts, 2 * above));
      }
    }
  }
  for (let i = 0; i < w * h; i += 4) {
    const weight = f32x4.pmax(get4(weights, i), f32x4.splat(1e-20));
    put4(u, i, f32x4.div(get4(u, i), weight));
    put4(v, i, f32x4.div(get4(v, i), weight));
  }
}
