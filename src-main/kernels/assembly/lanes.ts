// Short names for float access, one at a time (get, put) and four at a time (get4, put4).

// @inline
export function at(array: usize, index: i32): usize {
  return array + usize(index << 2);
}

// @inline
export function get(array: usize, index: i32): f32 {
  return load<f32>(at(array, index));
}

// @inline
export function put(array: usize, index: i32, value: f32): void {
  store<f32>(at(array, index), value);
}

// @inline
export function get4(array: usize, index: i32): v128 {
  return v128.load(at(array, index));
}

// @inline
export function put4(array: usize, index: i32, value: v128): void {
  v128.store(at(array, index), value);
}

// @inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

// @inline
export function lerp4(a: v128, b: v128, share: v128): v128 {
  return mulAdd(f32x4.sub(b, a), share, a);
}

/** `value` held within [-bound, bound]. */
// @inline
export function within(value: v128, bound: v128): v128 {
  return f32x4.pmin(f32x4.pmax(value, f32x4.neg(bound)), bound);
}

// @inline
export function total(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

// @inline
export function clamp<T>(value: T, low: T, high: T): T {
  return value < low ? low : value > high ? high : value;
}

/** Lanes 0 and 2 of one vector, then those of another; and the same for lanes 1 and 3. */
// @inline
export function evens(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
}

// @inline
export function odds(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
}

/** Four values, each between the one at an index and the next. */
// @inline
export function between(source: usize, indices: v128, shares: v128): v128 {
  let low = v128.load64_zero(at(source, i32x4.extract_lane(indices, 0)));
  let high = v128.load64_zero(at(source, i32x4.extract_lane(indices, 2)));
  low = v128.load64_lane(at(source, i32x4.extract_lane(indices, 1)), low, 1);
  high = v128.load64_lane(at(source, i32x4.extract_lane(indices, 3)), high, 1);
  return lerp4(evens(low, high), odds(low, high), shares);
}

/** Whole numbers from 0 to 2^23, as integers. Adding 2^23 leaves them in a float's low bits. */
// @inline
export function integers(whole: v128): v128 {
  const magic = f32x4.splat(8388608);
  return v128.xor(f32x4.add(whole, magic), magic);
}
