export type Colour = readonly [number, number, number];

/** A fixed random number from 0 to 1 for each point of the integer lattice. */
export function hash(x: number, y: number, salt: number): number {
  let bits = Math.imul(x, 0x27d4eb2d) ^ Math.imul(y, 0x165667b1) ^ Math.imul(salt + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** 0 up to `from`, 1 past `to`, and an S-curve between. */
export function ramp(from: number, to: number, value: number): number {
  const t = Math.min(1, Math.max(0, (value - from) / (to - from)));
  return t * t * (3 - 2 * t);
}

export const lerp = (a: number, b: number, share: number): number => a + (b - a) * share;

export function mix(a: Colour, b: Colour, share: number): Colour {
  return [lerp(a[0], b[0], share), lerp(a[1], b[1], share), lerp(a[2], b[2], share)];
}

export const lit = (colour: Colour, light: number): Colour => mix([0, 0, 0], colour, light);

/** Smooth noise from 0 to 1, with features about one unit across. */
export function noise(x: number, y: number, salt: number): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  const across = ramp(0, 1, x - column);
  const along = (line: number): number =>
    lerp(hash(column, line, salt), hash(column + 1, line, salt), across);
  return lerp(along(row), along(row + 1), ramp(0, 1, y - row));
}
