// Extremely randomised trees (Geurts et al., 2006). The pixels to classify go down each tree while it
// grows, so no tree is stored and no branch is grown that no pixel would take.
import { allocate } from './arena';
import { at, get, put } from './lanes';

/** Random splits compared at a node, and the most samples that they are judged on. */
const SPLITS_TRIED = 4;
const JUDGED_SAMPLES = 96;
const MAX_DEPTH = 24;
const MANY_SAMPLES = 11_000;

let state: u32 = 1;
/** A row for each sample: its features, then its label (0 or 1). */
let samples: usize = 0;
let featureCount = 0;
/** A plane of bytes for each feature. */
let planes: usize = 0;
let planeSize = 0;
let votes: usize = 0;
let leafSize = 0;
let spare: usize = 0;

// @inline
function randomBelow(bound: i32): i32 {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return i32((u64(state) * u64(bound)) >> 32);
}

// @inline
function byteOf(base: usize, offsets: usize, index: i32): i32 {
  return i32(load<u8>(base + usize(load<u32>(at(offsets, index)))));
}

/** Moves to the front the offsets whose byte is at most `threshold`, keeping order; returns how many. */
function partition(base: usize, offsets: usize, count: i32, threshold: i32): i32 {
  const right = spare;
  let low = 0;
  for (let i = 0; i < count; i++) {
    const offset = load<u32>(at(offsets, i));
    store<u32>(at(offsets, low), offset);
    store<u32>(at(right, i - low), offset);
    low += i32(i32(load<u8>(base + usize(offset))) <= threshold);
  }
  for (let i = low; i < count; i++) store<u32>(at(offsets, i), load<u32>(at(right, i - low)));
  return low;
}

function countPositive(rows: usize, count: i32): i32 {
  const labels = samples + usize(featureCount);
  let positive = 0;
  for (let i = 0; i < count; i++) positive += byteOf(labels, rows, i);
  return positive;
}

/** The best of a few random splits by Gini impurity, as feature * 256 + threshold; -1 if none divides. */
function chooseSplit(rows: usize, count: i32): i32 {
  const labels = samples + usize(featureCount);
  const stride = (count + JUDGED_SAMPLES - 1) / JUDGED_SAMPLES;
  let best = -1;
  let bestPurity: f32 = -1;
  for (let tried = 0, usable = 0; usable < SPLITS_TRIED && tried < 4 * SPLITS_TRIED; tried++) {
    const feature = randomBelow(featureCount);
    const column = samples + usize(feature);
    const a = byteOf(column, rows, randomBelow(count));
    const b = byteOf(column, rows, randomBelow(count));
    const threshold = min(a, b) + randomBelow(abs(a - b));
    let seen = 0;
    let positive = 0;
    let low = 0;
    let lowPositive = 0;
    for (let i = 0; i < count; i += stride) {
      const isLow = i32(byteOf(column, rows, i) <= threshold);
      const label = byteOf(labels, rows, i);
      seen++;
      positive += label;
      low += isLow;
      lowPositive += isLow & label;
    }
    if (low == 0 || low == seen) continue;
    usable++;
    const highPositive = positive - lowPositive;
    const purity =
      f32(lowPositive * lowPositive) / f32(low) + f32(highPositive * highPositive) / f32(seen - low);
    if (purity > bestPurity) {
      bestPurity = purity;
      best = (feature << 8) | threshold;
    }
  }
  return best;
}

function grow(rows: usize, count: i32, positive: i32, pixels: usize, pixelCount: i32, depth: i32): void {
  if (pixelCount == 0) return;
  const mixed = positive > 0 && positive < count && count > leafSize && depth < MAX_DEPTH;
  const split = mixed ? chooseSplit(rows, count) : -1;
  if (split < 0) {
    if (positive == 0) return;
    const share = f32(positive) / f32(count);
    for (let i = 0; i < pixelCount; i++) {
      const pixel = load<i32>(at(pixels, i));
      put(votes, pixel, get(votes, pixel) + share);
    }
    return;
  }
  const low = partition(samples + usize(split >> 8), rows, count, split & 255);
  const lowPixels = partition(planes + usize((split >> 8) * planeSize), pixels, pixelCount, split & 255);
  const lowPositive = countPositive(rows, low);
  grow(rows, low, lowPositive, pixels, lowPixels, depth + 1);
  grow(
    at(rows, low),
    count - low,
    positive - lowPositive,
    at(pixels, lowPixels),
    pixelCount - lowPixels,
    depth + 1,
  );
}

/** Adds to `sums`, at each of the listed pixels, every tree's share of positive samples in its leaf. */
export function classify(
  sampleRows: usize,
  sampleCount: i32,
  features: i32,
  featurePlanes: usize,
  pixelsInPlane: i32,
  pixels: usize,
  pixelCount: i32,
  sums: usize,
  trees: i32,
  smallestSplit: i32,
  seed: u32,
): void {
  samples = sampleRows;
  featureCount = features;
  planes = featurePlanes;
  planeSize = pixelsInPlane;
  votes = sums;
  leafSize = smallestSplit;
  state = seed | 1;
  spare = allocate(usize(max(sampleCount, pixelCount)) << 2);
  const rows = allocate(usize(sampleCount) << 2);
  const order = allocate(usize(pixelCount) << 2);
  for (let tree = 0; tree < trees; tree++) {
    // Of a large set, the trees take turns with alternate samples: half the work, and they differ more.
    const stride = sampleCount > MANY_SAMPLES ? 2 : 1;
    const count = sampleCount / stride;
    for (let i = 0; i < count; i++) store<i32>(at(rows, i), (i * stride + (tree % stride)) * (features + 1));
    memory.copy(order, pixels, usize(pixelCount) << 2);
    grow(rows, count, countPositive(rows, count), order, pixelCount, 0);
  }
}
