// All memory is scratch for one call: the caller resets the arena, copies in, calls and copies out.

/** Bytes after every block, so that a vector loop may run past its end. */
const SLACK: usize = 64;

let top: usize = 0;

/** Frees everything from `floor` up. */
export function reset(floor: usize): void {
  top = (max(floor, __heap_base) + 63) & ~63;
}

/** A block whose slack, but not its content, is zero. */
export function allocate(bytes: usize): usize {
  const start = top;
  top = (start + bytes + SLACK + 63) & ~63;
  const missing = i32((top >> 16) + 1) - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  memory.fill(start + bytes, 0, top - start - bytes);
  return start;
}

/** `count` floats of zero, with `margin` more on either side for stencils to read. */
export function zeros(count: i32, margin: i32 = 0): usize {
  const bytes = usize(count + 2 * margin) << 2;
  const start = allocate(bytes);
  memory.fill(start, 0, bytes);
  return start + (usize(margin) << 2);
}

export function copyWithMargin(source: usize, count: i32, margin: i32): usize {
  const copy = zeros(count, margin);
  memory.copy(copy, source, usize(count) << 2);
  return copy;
}
