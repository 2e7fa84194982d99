// Kernels on arrays that stay in this module's memory, because copying them would cost more than the work.

/** Bytes in a vertex's row of a panel: 16 columns. */
const ROW: usize = 64;

export function firstFreeByte(): usize {
  return __heap_base;
}

// @inline
function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

// @inline
function advance(own: v128, laplacian: v128, step: usize, next: usize, cut: v128, gain: v128): void {
  const change = mulAdd(gain, f32x4.sub(f32x4.mul(cut, own), laplacian), v128.load(step));
  v128.store(step, change);
  v128.store(next, f32x4.add(own, change));
}

/** On a panel x: step += gain (cut x - Lx), then next = x + step. */
export function recur(
  offsets: usize,
  neighbours: usize,
  weights: usize,
  vertexCount: usize,
  x: usize,
  step: usize,
  next: usize,
  cut: f32,
  gain: f32,
): void {
  const cuts = f32x4.splat(cut);
  const gains = f32x4.splat(gain);
  for (let vertex: usize = 0, edge: usize = 0; vertex < vertexCount; vertex++) {
    const row = vertex * ROW;
    const own0 = v128.load(x + row);
    const own1 = v128.load(x + row, 16);
    const own2 = v128.load(x + row, 32);
    const own3 = v128.load(x + row, 48);
    let sum0 = f32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    // Summing differences, rather than taking Ax from Dx, keeps the digits of a smooth vector.
    for (const end = load<usize>(offsets + vertex * 4, 4) * 4; edge < end; edge += 4) {
      const other = x + load<usize>(neighbours + edge) * ROW;
      const weight = v128.load32_splat(weights + edge);
      sum0 = mulAdd(weight, f32x4.sub(own0, v128.load(other)), sum0);
      sum1 = mulAdd(weight, f32x4.sub(own1, v128.load(other, 16)), sum1);
      sum2 = mulAdd(weight, f32x4.sub(own2, v128.load(other, 32)), sum2);
      sum3 = mulAdd(weight, f32x4.sub(own3, v128.load(other, 48)), sum3);
    }
    advance(own0, sum0, step + row, next + row, cuts, gains);
    advance(own1, sum1, step + row + 16, next + row + 16, cuts, gains);
    advance(own2, sum2, step + row + 32, next + row + 32, cuts, gains);
    advance(own3, sum3, step + row + 48, next + row + 48, cuts, gains);
  }
}

// U is stored as tiles of 4 modes by 4 vertices, mode by mode within a tile. The tiles of the first
// 4 modes come first, so both products read it straight through. `length` and `modes` count tiles.

export function project(u: usize, length: usize, modes: usize, z: usize, projections: usize): void {
  for (let group: usize = 0; group < modes; group++) {
    let sum0 = f32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at = z, end = z + length * 16; at < end; at += 16, u += 64) {
      const values = v128.load(at);
      sum0 = mulAdd(values, v128.load(u), sum0);
      sum1 = mulAdd(values, v128.load(u, 16), sum1);
      sum2 = mulAdd(values, v128.load(u, 32), sum2);
      sum3 = mulAdd(values, v128.load(u, 48), sum3);
    }
    v128.store(projections + group * 16, pairSums(pairSums(sum0, sum1), pairSums(sum2, sum3)));
  }
}

// @inline
function pairSums(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

export function synthesize(u: usize, length: usize, modes: usize, g: usize, f: usize): void {
  memory.fill(f, 0, length * 16);
  for (const last = g + modes * 16; g < last; g += 16) {
    const g0 = v128.load32_splat(g);
    const g1 = v128.load32_splat(g, 4);
    const g2 = v128.load32_splat(g, 8);
    const g3 = v128.load32_splat(g, 12);
    for (let at = f, end = f + length * 16; at < end; at += 16, u += 64) {
      const firstPair = mulAdd(g1, v128.load(u, 16), mulAdd(g0, v128.load(u), v128.load(at)));
      v128.store(at, mulAdd(g3, v128.load(u, 48), mulAdd(g2, v128.load(u, 32), firstPair)));
    }
  }
}
