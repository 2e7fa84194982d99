// Truncated normals by rejection. Nearly every vertex accepts a plain normal draw, so those are made in
// bulk by the ziggurat method (Marsaglia and Tsang, 2000) and only the few that fail are drawn again.
import { at, get, get4, put, put4 } from './lanes';

const LAYERS = 1024;
/** Where the base layer's tail starts, for this many layers. */
const TAIL: f64 = 4.0388498461095;
const BATCH = 1024;

/** Layer i spans |x| < edge(i), and lies wholly under the density up to edge(i + 1). */
const edges = memory.data((LAYERS + 1) * 4, 16);
const heights = memory.data((LAYERS + 1) * 4, 16);
const words = memory.data(BATCH * 4, 16);
/** Four xoshiro128++ generators side by side. */
const lanes = memory.data(64, 16);
let scalarState: u64 = 0;

function buildLayers(): void {
  const base = Math.exp(-0.5 * TAIL * TAIL);
  let mills = TAIL;
  for (let k = 200; k > 0; k--) mills = TAIL + f64(k) / mills;
  const area = base * (TAIL + 1.0 / mills);
  put(edges, 0, f32(area / base));
  for (let i = 1, x = TAIL; i < LAYERS; i++) {
    const height = Math.exp(-0.5 * x * x);
    put(edges, i, f32(x));
    put(heights, i, f32(height));
    x = Math.sqrt(max(0.0, -2.0 * Math.log(height + area / x)));
  }
  put(heights, LAYERS, 1);
}

/** SplitMix64. */
// @inline
function nextWord(): u32 {
  scalarState += (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
  let z = scalarState;
  z = (z ^ (z >> 30)) * ((u64(0xbf58476d) << 32) | 0x1ce4e5b9);
  z = (z ^ (z >> 27)) * ((u64(0x94d049bb) << 32) | 0x133111eb);
  return u32((z ^ (z >> 31)) >> 32);
}

// @inline
function uniform(): f64 {
  return (f64(nextWord()) + 0.5) / 4294967296.0;
}

// @inline
function rotated(value: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(value, bits), i32x4.shr_u(value, 32 - bits));
}

function fillWords(count: i32): void {
  let a = get4(lanes, 0);
  let b = get4(lanes, 4);
  let c = get4(lanes, 8);
  let d = get4(lanes, 12);
  for (let i = 0; i < count; i += 4) {
    put4(words, i, i32x4.add(rotated(i32x4.add(a, d), 7), a));
    const shifted = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, shifted);
    d = rotated(d, 11);
  }
  put4(lanes, 0, a);
  put4(lanes, 4, b);
  put4(lanes, 8, c);
  put4(lanes, 12, d);
}

/** By how much a standard normal exceeds `bound` > 0, given that it does (Robert, 1995). */
function excess(bound: f64): f64 {
  const rate = 0.5 * (bound + Math.sqrt(bound * bound + 4.0));
  while (true) {
    const step = -Math.log(uniform()) / rate;
    const gap = bound + step - rate;
    const penalty = 0.5 * gap * gap;
    const v = uniform();
    // Written so that an infinite bound ends the loop too.
    if (!(v > 1.0 - penalty) || v <= Math.exp(-penalty)) return step;
  }
}

/** A standard normal from a random word: its low bits choose the layer and the rest the place in it. */
function normalFrom(word: i32): f32 {
  while (true) {
    const layer = word & (LAYERS - 1);
    const x = (f32(word >> 10) + 0.5) * (1.0 / 2097152.0) * get(edges, layer);
    if (abs(x) < get(edges, layer + 1)) return x;
    if (layer == 0) return copysign(f32(TAIL + excess(TAIL)), x);
    const height = get(heights, layer) + f32(uniform()) * (get(heights, layer + 1) - get(heights, layer));
    if (height < Mathf.exp(-0.5 * x * x)) return x;
    word = nextWord();
  }
}

/** A draw from N(mean, 1) given that it is positive. */
function positiveNormal(mean: f32): f32 {
  if (mean < -0.5) return f32(excess(f64(-mean)));
  while (true) {
    const x = normalFrom(nextWord());
    const z = mean + (mean < 0 ? abs(x) : x);
    // Written so that a mean that is not a number ends the loop too.
    if (!(z <= 0)) return z;
  }
}

/** The edges of the layers of two words: (outer, inner, outer, inner). */
// @inline
function edgesOf(i: i32): v128 {
  const first = v128.load64_zero(at(edges, load<i32>(at(words, i)) & (LAYERS - 1)));
  return v128.load64_lane(at(edges, load<i32>(at(words, i + 1)) & (LAYERS - 1)), first, 1);
}

/** Replaces each f with a draw of N(f, 1) that has its label's sign; a label of 0 sets no condition. */
export function drawLatents(field: usize, labels: usize, count: i32, seedLow: u32, seedHigh: u32): void {
  if (get(edges, 0) == 0) buildLayers();
  scalarState = (u64(seedHigh) << 32) | u64(seedLow);
  for (let i = 0; i < 16; i++) store<u32>(at(lanes, i), nextWord());
  const means = memory.data(BATCH * 4, 16);
  const failures = memory.data(BATCH, 16);
  for (let start = 0; start < count; start += BATCH) {
    const size = min(BATCH, count - start);
    const z = at(field, start);
    const signs = labels + usize(start);
    let failed = 0;
    fillWords(size);
    for (let i = 0; i < size; i += 4) {
      const low = edgesOf(i);
      const high = edgesOf(i + 2);
      const place = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_s(get4(words, i), 10)), f32x4.splat(0.5));
      const outer = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
      const x = f32x4.mul(f32x4.mul(place, f32x4.splat(1.0 / 2097152.0)), outer);
      const mean = get4(z, i);
      const draw = f32x4.add(mean, x);
      const sign = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(v128.load8x8_s(signs + usize(i))));
      const outside = f32x4.ge(f32x4.abs(x), v128.shuffle<f32>(low, high, 1, 3, 5, 7));
      const bad = i32x4.bitmask(v128.or(outside, f32x4.lt(f32x4.mul(draw, sign), f32x4.splat(0))));
      put4(means, i, mean);
      put4(z, i, draw);
      store<i32>(at(failures, failed), (i << 4) | bad);
      failed += i32(bad != 0);
    }
    for (let k = 0; k < failed; k++) {
      const entry = load<i32>(at(failures, k));
      for (let bad = entry & 15; bad != 0; bad &= bad - 1) {
        const i = (entry >> 4) + ctz(bad);
        const mean = get(means, i);
        const sign = f32(load<i8>(signs + usize(i)));
        const draw = mean + normalFrom(load<i32>(at(words, i)));
        put(z, i, draw * sign < 0 ? sign * positiveNormal(sign * mean) : draw);
      }
    }
  }
}
