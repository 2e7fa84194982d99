// Separable cosine transforms between a (frame, row, column) field and a box of its low frequencies.
// `shape` is: frames, rows, columns, then the frequencies kept along each. Rows of every array are padded
// to a multiple of 4. `cosines` holds a (place x frequency) table for time, then rows, then columns, and
// last the transpose of that for columns.
import { allocate, zeros } from './arena';
import { at, get4, put4 } from './lanes';
import { multiply } from './multiply';

let frames = 0;
let rows = 0;
let columns = 0;
let keptT = 0;
let keptY = 0;
let keptX = 0;
let stride = 0;
let alongT: usize = 0;
let alongY: usize = 0;
let alongX: usize = 0;
/** (frame, row frequency, column frequency). */
let perFrame: usize = 0;
/** For one frame: (row frequency, column), the even frequencies first. */
let halfway: usize = 0;

function prepare(shape: usize, cosines: usize): void {
  frames = load<i32>(shape);
  rows = load<i32>(shape, 4);
  columns = load<i32>(shape, 8);
  keptT = load<i32>(shape, 12);
  keptY = load<i32>(shape, 16);
  keptX = load<i32>(shape, 20);
  stride = (columns + 3) & ~3;
  alongT = cosines;
  alongY = at(alongT, frames * keptT);
  alongX = at(alongY, rows * keptY);
  perFrame = allocate(usize(frames * keptY * keptX) << 2);
  halfway = allocate(usize(keptY * stride) << 2);
}

// Even cosines are symmetric about the middle row and odd ones antisymmetric, so the largest step needs
// only the sums and differences of mirrored rows: half the work. Row frequencies are ordered to suit.

export function projectGrid(field: usize, spectrum: usize, shape: usize, cosines: usize): void {
  prepare(shape, cosines);
  const half = (rows + 1) >> 1;
  const evens = (keptY + 1) >> 1;
  const sums = zeros(half * stride);
  const differences = zeros(half * stride);
  for (let t = 0; t < frames; t++) {
    for (let y = 0; y < half; y++) {
      const upper = at(field, (t * rows + y) * columns);
      const lower = at(field, (t * rows + rows - 1 - y) * columns);
      for (let x = 0; x < stride; x += 4) {
        put4(
          sums,
          y * stride + x,
          upper == lower ? get4(upper, x) : f32x4.add(get4(upper, x), get4(lower, x)),
        );
        put4(differences, y * stride + x, f32x4.sub(get4(upper, x), get4(lower, x)));
      }
    }
    multiply(alongY, 1, keptY, sums, halfway, evens, half, stride);
    multiply(
      at(alongY, evens),
      1,
      keptY,
      differences,
      at(halfway, evens * stride),
      keptY - evens,
      half,
      stride,
    );
    multiply(halfway, stride, 1, alongX, at(perFrame, t * keptY * keptX), keptY, columns, keptX);
  }
  multiply(alongT, 1, keptT, perFrame, spectrum, keptT, frames, keptY * keptX);
}

export function synthesizeGrid(spectrum: usize, field: usize, shape: usize, cosines: usize): void {
  prepare(shape, cosines);
  const half = (rows + 1) >> 1;
  const evens = (keptY + 1) >> 1;
  const symmetric = zeros(half * stride);
  const antisymmetric = zeros(half * stride);
  const transposedX = at(alongX, columns * keptX);
  multiply(alongT, keptT, 1, spectrum, perFrame, frames, keptT, keptY * keptX);
  for (let t = 0; t < frames; t++) {
    multiply(at(perFrame, t * keptY * keptX), keptX, 1, transposedX, halfway, keptY, keptX, stride);
    multiply(alongY, keptY, 1, halfway, symmetric, half, evens, stride);
    multiply(
      at(alongY, evens),
      keptY,
      1,
      at(halfway, evens * stride),
      antisymmetric,
      half,
      keptY - evens,
      stride,
    );
    // In order, since the padding of each row lands on the start of the next.
    for (let y = 0; y < rows; y++) {
      const source = min(y, rows - 1 - y) * stride;
      const target = at(field, (t * rows + y) * columns);
      for (let x = 0; x < stride; x += 4) {
        const even = get4(symmetric, source + x);
        const odd = get4(antisymmetric, source + x);
        put4(target, x, y < half ? f32x4.add(even, odd) : f32x4.sub(even, odd));
      }
    }
  }
}
