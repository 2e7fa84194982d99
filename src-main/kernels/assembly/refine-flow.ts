// Primal-dual steps on the TV-L1 flow energy (Zach et al., 2007), linearised about the given flow.
import { copyWithMargin, zeros } from './arena';
import { gradients } from './filters';
import { at, get4, mulAdd, put, put4, within } from './lanes';
import { warp } from './warp';

const PRIMAL_STEP: f32 = 0.25;
const DUAL_STEP: f32 = 0.5;
/** Grey levels between neighbours at which smoothing between them is halved. */
const EDGE: f32 = 10;

/** How strongly each pixel is tied to the one `offset` further on. */
function ties(guide: usize, count: i32, offset: i32): usize {
  const weights = zeros(count);
  const edge = f32x4.splat(EDGE);
  for (let i = 0; i < count - offset; i += 4) {
    const gap = f32x4.abs(f32x4.sub(get4(guide, i + offset), get4(guide, i)));
    put4(weights, i, f32x4.div(edge, f32x4.add(edge, gap)));
  }
  memory.fill(at(weights, count - offset), 0, usize(offset + 4) << 2);
  return weights;
}

// @inline
function ascend(dual: usize, field: usize, weights: usize, i: i32, offset: i32): void {
  const slope = f32x4.sub(get4(field, i + offset), get4(field, i));
  const next = within(mulAdd(slope, f32x4.splat(DUAL_STEP), get4(dual, i)), get4(weights, i));
  put4(dual, i, next);
}

/** The flow component after one step of smoothing. */
// @inline
function smoothed(field: usize, dualX: usize, dualY: usize, i: i32, width: i32): v128 {
  const acrossX = f32x4.sub(get4(dualX, i), get4(dualX, i - 1));
  const acrossY = f32x4.sub(get4(dualY, i), get4(dualY, i - width));
  return mulAdd(f32x4.add(acrossX, acrossY), f32x4.splat(PRIMAL_STEP), get4(field, i));
}

/** Refines the flow from a to b in place. Smoothing stops at the edges of `guide`. */
export function refineFlow(
  a: usize,
  b: usize,
  guide: usize,
  flowU: usize,
  flowV: usize,
  width: i32,
  height: i32,
  dataWeight: f32,
  steps: i32,
): void {
  const count = width * height;
  const margin = width + 4;
  const u = copyWithMargin(flowU, count, margin);
  const v = copyWithMargin(flowV, count, margin);
  const residual = zeros(count);
  const gx = zeros(count);
  const gy = zeros(count);
  const inverse = zeros(count);
  warp(b, u, v, residual, width, height, 1);
  for (let i = 0; i < count; i += 4) {
    put4(inverse, i, f32x4.mul(f32x4.add(get4(residual, i), get4(a, i)), f32x4.splat(0.5)));
  }
  gradients(inverse, gx, gy, width, height);
  for (let i = 0; i < count; i += 4) {
    const x = get4(gx, i);
    const y = get4(gy, i);
    const moved = mulAdd(x, get4(u, i), mulAdd(y, get4(v, i), get4(a, i)));
    put4(residual, i, f32x4.sub(get4(residual, i), moved));
    put4(inverse, i, f32x4.div(f32x4.splat(-1), mulAdd(x, x, mulAdd(y, y, f32x4.splat(0.5)))));
  }
  const tiesX = ties(guide, count, 1);
  const tiesY = ties(guide, count, width);
  for (let y = 1; y <= height; y++) put(tiesX, y * width - 1, 0);
  const ux = zeros(count, margin);
  const uy = zeros(count, margin);
  const vx = zeros(count, margin);
  const vy = zeros(count, margin);
  const reach = f32x4.splat(dataWeight * PRIMAL_STEP);
  for (let step = 0; step < steps; step++) {
    for (let i = 0; i < count; i += 4) {
      ascend(ux, u, tiesX, i, 1);
      ascend(uy, u, tiesY, i, width);
      ascend(vx, v, tiesX, i, 1);
      ascend(vy, v, tiesY, i, width);
    }
    for (let i = 0; i < count; i += 4) {
      const nextU = smoothed(u, ux, uy, i, width);
      const nextV = smoothed(v, vx, vy, i, width);
      const x = get4(gx, i);
      const y = get4(gy, i);
      const mismatch = mulAdd(x, nextU, mulAdd(y, nextV, get4(residual, i)));
      const pull = within(f32x4.mul(mismatch, get4(inverse, i)), reach);
      put4(u, i, mulAdd(pull, x, nextU));
      put4(v, i, mulAdd(pull, y, nextV));
    }
  }
  memory.copy(flowU, u, usize(count) << 2);
  memory.copy(flowV, v, usize(count) << 2);
}
