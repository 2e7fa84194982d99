import { allocate } from './arena';
import { at, get4, lerp4, put4 } from './lanes';

/**
 * For each vertex, the values `place` ranks in from the lowest of its draws and from the highest, interpolated
 * between ranks. `draws` is (draw, vertex). Only the ranks that far in are kept in order, four vertices at a time.
 */
export function endsOfDraws(
  draws: usize,
  count: i32,
  vertices: i32,
  place: f32,
  lower: usize,
  upper: usize,
): void {
  const outer = i32(place) << 2;
  const inner = min(i32(place) + 1, count - 1) << 2;
  const share = f32x4.splat(place - floor(place));
  const lowest = allocate(usize(inner + 4) << 2);
  const highest = allocate(usize(inner + 4) << 2);
  for (let vertex = 0; vertex < vertices; vertex += 4) {
    for (let rank = 0; rank <= inner; rank += 4) {
      put4(lowest, rank, f32x4.splat(Infinity));
      put4(highest, rank, f32x4.splat(-Infinity));
    }
    for (let draw = 0; draw < count; draw++) {
      let low = get4(at(draws, draw * vertices), vertex);
      let high = low;
      for (let rank = 0; rank <= inner; rank += 4) {
        const heldLow = get4(lowest, rank);
        const heldHigh = get4(highest, rank);
        put4(lowest, rank, f32x4.pmin(heldLow, low));
        put4(highest, rank, f32x4.pmax(heldHigh, high));
        low = f32x4.pmax(heldLow, low);
        high = f32x4.pmin(heldHigh, high);
      }
    }
    put4(lower, vertex, lerp4(get4(lowest, outer), get4(lowest, inner), share));
    put4(upper, vertex, lerp4(get4(highest, outer), get4(highest, inner), share));
  }
}
