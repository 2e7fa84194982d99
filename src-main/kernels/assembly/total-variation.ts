// Minimises |u - score|^2 / 2 + sum of w_ij |u_i - u_j| over 8-neighbours, by Chambolle and Pock's
// accelerated method. The set u > 0 is the minimum cut that GrabCut would find; u itself stays a soft score.
import { copyWithMargin, zeros } from './arena';
import { at, get4, mulAdd, put, put4, total, within } from './lanes';

/** The share of a tie that no edge can cut. */
const TIE_FLOOR: f32 = 0.03;
/** Scales a squared colour difference, relative to the picture's mean one. */
const SHARPNESS: f32 = 0.5;
/** A bound on the squared norm of the 8-neighbour difference operator. */
const OPERATOR_NORM: f32 = 12;

/** The tie of each pixel to its neighbour at (dx, dy): weak across a colour edge, 0 out of the picture. */
function ties(colour: usize, channels: i32, width: i32, height: i32, dx: i32, dy: i32, strength: f32): usize {
  const count = width * height;
  const offset = dy * width + dx;
  const weights = zeros(count, 4);
  const paired = max(0, count - offset);
  for (let c = 0; c < channels; c++) {
    for (let i = 0; i < paired; i += 4) {
      const gap = f32x4.sub(get4(colour, c * count + i + offset), get4(colour, c * count + i));
      put4(weights, i, mulAdd(gap, gap, get4(weights, i)));
    }
  }
  cutBorder(weights, width, height, dx, paired);
  let sum = f32x4.splat(0);
  for (let i = 0; i < paired; i += 4) sum = f32x4.add(sum, get4(weights, i));
  const sharpness = f32x4.splat(SHARPNESS / (1 + total(sum) / f32(count)));
  const one = f32x4.splat(1);
  const scale = f32x4.splat(strength / sqrt(f32(dx * dx + dy * dy)));
  for (let i = 0; i < paired; i += 4) {
    const edge = mulAdd(get4(weights, i), sharpness, one);
    put4(
      weights,
      i,
      f32x4.mul(scale, f32x4.add(f32x4.div(one, f32x4.mul(edge, edge)), f32x4.splat(TIE_FLOOR))),
    );
  }
  cutBorder(weights, width, height, dx, paired);
  return weights;
}

function cutBorder(weights: usize, width: i32, height: i32, dx: i32, paired: i32): void {
  memory.fill(at(weights, paired), 0, usize(width * height - paired + 4) << 2);
  if (dx != 0) for (let y = 0; y < height; y++) put(weights, y * width + (dx > 0 ? width - 1 : 0), 0);
}

// @inline
function ascend(dual: usize, weights: usize, ahead: usize, i: i32, offset: i32, sigma: v128): void {
  const slope = f32x4.sub(get4(ahead, i + offset), get4(ahead, i));
  put4(dual, i, within(mulAdd(slope, sigma, get4(dual, i)), get4(weights, i)));
}

// @inline
function outflow(dual: usize, i: i32, offset: i32): v128 {
  return f32x4.sub(get4(dual, i), get4(dual, i - offset));
}

export function snapToEdges(
  score: usize,
  colour: usize,
  channels: i32,
  u: usize,
  width: i32,
  height: i32,
  strength: f32,
  steps: i32,
): void {
  const count = width * height;
  const margin = width + 8;
  const tiesE = ties(colour, channels, width, height, 1, 0, strength);
  const tiesS = ties(colour, channels, width, height, 0, 1, strength);
  const tiesSE = ties(colour, channels, width, height, 1, 1, strength);
  const tiesSW = ties(colour, channels, width, height, -1, 1, strength);
  const east = zeros(count, margin);
  const south = zeros(count, margin);
  const southEast = zeros(count, margin);
  const southWest = zeros(count, margin);
  const ahead = copyWithMargin(score, count, margin);
  memory.copy(u, score, usize(count) << 2);
  let tau: f32 = 1;
  for (let step = 0; step < steps; step++) {
    const sigma = f32x4.splat(1 / (OPERATOR_NORM * tau));
    for (let i = 0; i < count; i += 4) {
      ascend(east, tiesE, ahead, i, 1, sigma);
      ascend(south, tiesS, ahead, i, width, sigma);
      ascend(southEast, tiesSE, ahead, i, width + 1, sigma);
      ascend(southWest, tiesSW, ahead, i, width - 1, sigma);
    }
    const theta: f32 = 1 / sqrt<f32>(1 + tau);
    const share = f32x4.splat(tau / (1 + tau));
    for (let i = 0; i < count; i += 4) {
      const straight = f32x4.add(outflow(east, i, 1), outflow(south, i, width));
      const diagonal = f32x4.add(outflow(southEast, i, width + 1), outflow(southWest, i, width - 1));
      const goal = f32x4.add(f32x4.add(straight, diagonal), get4(score, i));
      const change = f32x4.mul(f32x4.sub(goal, get4(u, i)), share);
      const next = f32x4.add(get4(u, i), change);
      put4(u, i, next);
      put4(ahead, i, mulAdd(change, f32x4.splat(theta), next));
    }
    tau *= theta;
  }
}
